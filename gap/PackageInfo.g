SetPackageInfo(rec(
  PackageName := "exalin",
  Subtitle := "Fast exact linear algebra, with the functions of EDIM, cvec and Gauss",
  Version := "0.1.0",
  Date := "21/12/2026",
  License := "MIT",
  Status := "other",
  Persons := [],
  AbstractHTML := "Integer normal forms, lattices, elementary divisors, and packed and sparse \
matrices over finite fields, computed by the C++ library exalin.",
  Keywords := ["Smith form", "Hermite form", "LLL", "elementary divisors", "sparse matrix"],

  # The package has no web address, and GAP refuses to validate one without these components.
  PackageWWWHome := "https://",
  README_URL := "https://",
  PackageInfoURL := "https://",
  ArchiveURL := "https://",
  ArchiveFormats := ".tar.gz",

  PackageDoc := rec(
    BookName := "exalin",
    ArchiveURLSubset := ["doc"],
    HTMLStart := "doc/chap0.html",
    PDFFile := "doc/manual.pdf",
    SixFile := "doc/manual.six",
    LongTitle := "Fast exact linear algebra"),

  Dependencies := rec(
    GAP := ">= 4.12",
    NeededOtherPackages := [],
    SuggestedOtherPackages := [],
    ExternalConditions :=
      ["a C++20 compiler, CMake, GMP, FLINT, oneTBB, fmt, xxHash, zlib, minizip, stb and libpng"]),

  AvailabilityTest := function()
    if Filename(DirectoriesPackagePrograms("exalin"), "exalin.so") = fail then
      LogPackageLoadingMessage(PACKAGE_WARNING,
        "the kernel module is not built: run ./configure and make in the package's folder");
      return false;
    fi;
    return true;
  end,

  BannerString := Concatenation("exalin ", ~.Version,
    ": its functions are in Exalin. ExalinActivate() gives them their usual names.\n"),
  TestFile := "tst/testall.g"));
