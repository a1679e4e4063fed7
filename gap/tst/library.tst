# GAP's library on our objects.
gap> ReadPackage("exalin", "tst/library_uses.g");; ReadPackage("exalin", "tst/library_calls.g");;
gap> Reset(GlobalMersenneTwister, 1);; Reset(GlobalRandomSource, 1);;
gap> levels := List([InfoWarning, InfoObsolete], InfoLevel);;
gap> SetInfoLevel(InfoWarning, 0); SetInfoLevel(InfoObsolete, 0);

# It works as on plain lists. For groups and spaces, GAP lists the elements of the field.
gap> small := [2, 3, 4, 5, 9, 257];; all := Concatenation(small, [251, 256, 65537, 2^20, 2^61 - 1]);;
gap> LibraryUses.Failures(LibraryUses.conversions, all);
[  ]
gap> LibraryUses.Failures(LibraryUses.lists, all);
[  ]
gap> LibraryUses.Failures(LibraryUses.groups, small);
[  ]
gap> LibraryUses.Failures(LibraryUses.modules, small);
[  ]
gap> LibraryUses.Failures(LibraryUses.spaces, small);
[  ]
gap> m := Exalin.CMat([[1, 2, 3, 4], [0, 5, 7, 1], [8, 8, 0, 2], [3, 1, 1, 6]], Exalin.CVecClass(3, 2, 4));;
gap> [Order(m), Size(Group(m)), m];
[ 20, 20, <cmat 4x4 over GF(3,2)> ]
gap> MTX.IsIrreducible(GModuleByMats(List(GeneratorsOfGroup(SL(4, 3)), Exalin.CMat), GF(3)));
true

# A basis notices changes to a vector that GAP has compressed.
gap> b := Exalin.SemiEchelonBasisMutable(Exalin.CMat([[1, 0, 2]] * Z(3)^0));; v := b!.vectors[1];;
gap> inside := list -> Exalin.CleanRow(b, Exalin.CVec(list, 3, 1), false, fail);; inside([1, 0, 2]);
true
gap> ConvertToVectorRep(v);; v[2] := Z(3);; inside([1, 2, 2]); v[3] := 0 * Z(3);; inside([1, 2, 0]);
true
true

# The memory of a vector that GAP has compressed is freed.
gap> CollectGarbage(true); used := _Exalin.kernel.MemoryInUse();;
gap> kept := List([1 .. 100], i -> Exalin.CVec(Exalin.CVecClass(2, 1, 100)));;
gap> Perform(kept, ConvertToVectorRep); CollectGarbage(true);
gap> _Exalin.kernel.MemoryInUse() < used + 5000;
true

# What cannot work is an ordinary error.
gap> v := Exalin.CVec([1, 3], 3, 2);; CONV_VEC8BIT(v, 3);
Error, CONV_VEC8BIT: <v> must have its entries in GF(3) (not an element of GF(3^2))
gap> m := Exalin.CMat([v]);; ConvertToVectorRep(v, 9);; Add(v, Z(3)); RankMat(m);
Error, RankMat: row 1 of <M> must have length 2, not 3
gap> m := Exalin.CVEC_IdentityMat(2, 3, 1);; ImmutableMatrix(1, m);
Error, CONV_VEC8BIT: <q> must be a prime power up to 256
gap> CosetLeadersMatFFE(m, GF(3));
Error, CosetLeadersMatFFE: <mat> must have more columns than rows
gap> DistancesDistributionMatFFEVecFFE(m{[]}, GF(3), m[1]);
Error, DistancesDistributionMatFFEVecFFE: <mat> must have a row

# Any other call returns or raises an error.
gap> verdicts := LibraryCalls.Run([2, 3, 4, 5, 9, 251, 257, 65537, 3^11], 200);;
gap> [verdicts.wrong, verdicts.agreed > 10000];
[ 0, true ]
gap> SetInfoLevel(InfoWarning, levels[1]); SetInfoLevel(InfoObsolete, levels[2]);
