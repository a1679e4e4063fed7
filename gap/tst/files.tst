gap> folder := DirectoryTemporary();; path := name -> Filename(folder, name);;
gap> list := List([[3, 70, 2, 1], [0, 4, 3, 1], [2, 11, 5, 3], [2, 3, 65537, 1]],
>   args -> CallFuncList(Exalin.CVEC_RandomMat, args));;

# Numbered files are read up to the first gap.
gap> Exalin.CVEC_WriteMatsToFile(path("m"), list); Exalin.CVEC_ReadMatsFromFile(path("m")) = list;
true
true
gap> RemoveFile(path("m3"));; Length(Exalin.CVEC_ReadMatsFromFile(path("m")));
2

# Several matrices in one stream.
gap> text := "";; out := OutputTextString(text, false);; SetPrintFormattingStatus(out, false);
gap> ForAll(list, m -> Exalin.CVEC_WriteMat(out, m)); CloseStream(out);
true
gap> input := InputTextString(text);; List(list, m -> Exalin.CVEC_ReadMat(input)) = list;
true
gap> Exalin.CVEC_ReadMat(input);
fail

# The same through a file of the package IO, where that is installed.
gap> TestPackageAvailability("io") = fail or LoadPackage("io", false) and CallFuncList(function(open, close)
>   local file, read;
>   file := open(path("io"), "w");
>   Perform(list, m -> Exalin.CVEC_WriteMat(file, m));
>   close(file);
>   file := open(path("io"), "r");
>   read := List([1 .. 5], i -> Exalin.CVEC_ReadMat(file));
>   close(file);
>   return read{[1 .. 4]} = list and IsBool(read[5]);
> end, List(["IO_File", "IO_Close"], ValueGlobal));
true

# What is missing, damaged or cannot be written gives fail.
gap> PrintTo(path("text"), "1 2 3");
gap> [Exalin.CVEC_ReadMatFromFile(path("none")), Exalin.CVEC_ReadMatFromFile(path("text")),
>  Exalin.CVEC_ReadMatsFromFile(path("none")), Exalin.CVEC_WriteMatToFile(path("no/m"), list[1]),
>  Exalin.CVEC_ReadMat(InputTextString(text{[1 .. 50]}))];
[ fail, fail, fail, fail, fail ]
gap> text[31] := 'z';; Exalin.CVEC_ReadMat(InputTextString(text));
fail
