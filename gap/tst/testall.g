# Runs the transcripts. Activation cannot be undone, so it is tested last.

LoadPackage("exalin", false);

ExalinTestsPass := ForAll(List(
  ["integers", "vectors", "matrices", "bases", "files", "sparse", "memory", "bad_arguments",
   "library", "activation"],
  name -> Test(Filename(DirectoriesPackageLibrary("exalin", "tst"), Concatenation(name, ".tst")),
    rec(compareFunction := "uptowhitespace", width := 200))), IdFunc);

if LoadPackage("GAPDoc", false) = true then
  ExalinTestsPass := RunExamples(
    ExtractExamples(DirectoriesPackageLibrary("exalin", "doc")[1], "exalin.xml", [], "Single"),
    rec(compareFunction := "uptowhitespace", width := 200)) and ExalinTestsPass;
fi;

QUIT_GAP(ExalinTestsPass);
