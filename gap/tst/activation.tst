# GAP's answers before activation: of its own functions, and of library code that uses them.
gap> ReadPackage("exalin", "tst/taken_over.g");; Reset(GlobalMersenneTwister, 1);;
gap> calls := TakenOver.Calls();; before := List(calls, TakenOver.Run);;
gap> answered := Set(Filtered([1 .. Length(calls)], i -> not before[i].failed), i -> calls[i].name);;
gap> Difference(_Exalin.NamesFrom("GAP"), answered);
[  ]
gap> library := function()
>   local f, g, t;
>   f := FreeGroup(3);
>   g := f / [f.1^4 * f.2^6, f.2^10 * f.3^2, Comm(f.1, f.3)];
>   t := CharacterTable(AlternatingGroup(5));
>   return [AbelianInvariants(g), AbelianInvariants(Image(MaximalAbelianQuotient(g))),
>     ElementaryDivisorsMat([[4, 6], [2, 9]]), AbelianInvariantsMultiplier(SymmetricGroup(4)),
>     SortedList(List(IndependentGeneratorsOfAbelianGroup(AbelianGroup([4, 6])), Order)),
>     Set(LLL(t, [Sum(Irr(t)), Irr(t)[2] + Irr(t)[1], 2 * Irr(t)[2] + Irr(t)[1]]).irreducibles, Degree),
>     DeterminantIntMat([[1/2]]), LinearIndependentColumns([[0, 1]] * Z(5))];
> end;;
gap> known := library();;

# Loading binds none of the usual names.
gap> Filtered(Concatenation(List(["EDIM", "cvec", "Gauss"], _Exalin.NamesFrom)), IsBoundGlobal);
[  ]
gap> Nrows := 3;; ExalinActivate(); ExalinActivate(); Nrows;
#I  exalin: these names of Gauss are in use, and stay as they are: Nrows
3

# The outcomes are GAP's, or as right where there are several.
gap> calls{Filtered([1 .. Length(calls)],
>   i -> not TakenOver.Matches(calls[i], TakenOver.Run(calls[i]), before[i]))};
[  ]
gap> library() = known;
true
gap> SetInfoLevel(InfoExalin, 1); shown := [];; show := _Exalin.ShowProgress;;
gap> _Exalin.ShowProgress := function(text) Add(shown, text); return true; end;;
gap> f := FreeGroup(2);; AbelianInvariants(f / [f.1^2 * f.2^4, f.2^6]);; shown[1];
"DiagonalizeIntMat: started"
gap> shown := [];; Perform(calls, TakenOver.Run);
gap> Difference(_Exalin.NamesFrom("GAP"), List(shown, text -> SplitString(text, ":")[1]));
[  ]
gap> SetInfoLevel(InfoExalin, 0); _Exalin.ShowProgress := show;;

# Where GAP has no answer for [ ], there is the natural one.
gap> [NullspaceIntMat([]), DeterminantIntMat([]), NormalFormIntMat([], 1).rank];
[ [  ], 1, 0 ]

# GAP loses one of these.
gap> ShortestVectors([[4, -3], [-3, 4]], 4, "positive").vectors;
[ [ 1, 1 ], [ 0, 1 ], [ 1, 0 ] ]

# Programs for the three packages run as they are.
gap> LoadPackage("edim") and LoadPackage("cvec", false) and LoadPackage("Gauss");
true
gap> ElementaryDivisorsPPartRk([[2, 0], [0, 12]], 2); InfoLevel(InfoEDIM);
[ 2, 1, 0 ]
0
gap> m := CMat([CVec([1, 2], 5, 1), CVec([2, 4], 5, 1)]);;
gap> [Vectors(SemiEchelonBasisMutable(m)), DefaultField(m), DefaultField(Z(4))];
[ <cmat 1x2 over GF(5,1)>, GF(5), GF(2^2) ]
gap> NewVector(IsCVecRep, GF(5, 1), [Z(5)^0, Z(5),]) = m[1];
true
gap> Rank(CertainRows(SparseIdentityMatrix(3, GF(2)), [1, 1, 3])); Rank(IdentityMat(3), 3);
2
3
gap> GetEntry(m, 1, 1);
Error, GetEntry: <A> must be a sparse matrix (not a packed matrix)
