# Calls of GAP's functions on all kinds of our objects, most of them senseless. None may end GAP.

ReadPackage("exalin", "tst/outcome.g");

LibraryCalls := rec();

# If these return, then with the value that they have for plain lists.
LibraryCalls.determined := [
  "*", "+", "-", "/", "<", "=", "^", "in", "mod", "[]", "{}", "[]:=", "{}:=", "IsBound[]",
  "Unbind[]", "MatElm", "SetMatElm", "Add", "AddCoeffs", "AddMatrixColumns", "AddMatrixRows",
  "AddRowVector", "AddSet", "AdditiveInverse", "AdditiveInverseMutable", "Append", "Apply",
  "AsBlockMatrix", "AsDuplicateFreeList", "AsList", "AsPlist", "AsSSortedList", "AsSortedList",
  "Average", "BaseFixedSpace", "BlownUpMat", "BlownUpVector", "Characteristic",
  "CharacteristicPolynomial", "CoeffsMod", "Collected", "Comm", "Compacted", "CompanionMat",
  "Concatenation", "ConcatenationOfVectors", "CopyListEntries", "CopySubMatrix", "CopySubVector",
  "CopyToVectorRep", "CopyToVectorRepNC", "DepthOfUpperTriangularMatrix", "DeterminantMat",
  "DeterminantMatDestructive", "DeterminantMatDivFree", "DiagonalMat", "DiagonalOfMat",
  "Difference", "DimensionsMat", "DirectSumMat", "DistanceOfVectors", "DistanceVecFFE",
  "DistancesDistributionVecFFEsVecFFE", "DuplicateFreeList", "Eigenvalues",
  "ElementaryDivisorsMat", "ExtractSubMatrix", "ExtractSubVector", "Filtered", "First", "Flat",
  "ForAll", "ImmutableMatrix", "ImmutableVector", "IntFFESymm", "IntVecFFE", "IntersectSet",
  "Intersection", "Inverse", "InverseMutable", "InverseSameMutability", "IsDiagonalMat",
  "IsDuplicateFree", "IsEmpty", "IsEmptyMatrix", "IsEqualSet", "IsIdempotent",
  "IsInternallyConsistent", "IsLowerTriangularMat", "IsMatchingSublist", "IsMonomialMatrix",
  "IsOne", "IsRange", "IsRectangularTable", "IsSSortedList", "IsSortedList", "IsString",
  "IsSubset", "IsSubsetSet", "IsUpperTriangularMat", "IsZero", "JordanDecomposition",
  "KroneckerProduct", "Last", "LeftQuotient", "LeftShiftRowVector", "Length", "LieBracket",
  "LinearCombination", "LinearIndependentColumns", "List", "ListN", "MakeImmutable", "Maximum",
  "Median", "Minimum", "MinimalPolynomial", "MultMatrixColumn", "MultMatrixRow", "MultVector",
  "MultVectorRight", "MutableCopyMat", "MutableTransposedMat", "NestingDepthA", "NestingDepthM",
  "NormedRowVector", "NrCols", "NrRows", "Number", "OnLines", "OnPoints", "OnRight", "OnSets",
  "OnSubspacesByCanonicalBasis", "OnTuples", "One", "OneMutable", "OneOfBaseDomain", "Order",
  "PadCoeffs", "PermListList", "Permanent", "Permuted", "PlainListCopy", "Position",
  "PositionCanonical", "PositionLastNonZero", "PositionMaximum", "PositionNot",
  "PositionProperty", "PositionSet", "PositionSorted", "PositionSublist", "Positions", "Product",
  "ProductCoeffs", "ProjectiveOrder", "RankMat", "RankMatDestructive", "ReflectionMat", "Remove",
  "RemoveOuterCoeffs", "RemoveSet", "Reversed", "RightShiftRowVector", "RowsOfMatrix",
  "ScalarProduct", "Set", "ShallowCopy", "ShiftedCoeffs", "ShrinkRowVector", "Sort", "SortBy",
  "SortParallel", "SortedList", "Sortex", "SortingPerm", "StableSort", "StructuralCopy",
  "SubtractSet", "Sum", "SwapMatrixColumns", "SwapMatrixRows", "TraceMat", "TransposedMat",
  "TransposedMatDestructive", "TriangulizeMat", "TriangulizedMat", "TriangulizedNullspaceMat",
  "Union", "UniteSet", "UnivariatePolynomial", "Unpack", "UpperSubdiagonal", "ValuePol",
  "WeightOfVector", "WeightVecFFE", "Zero", "ZeroMutable", "ZeroOfBaseDomain"];

LibraryCalls.others := [
  "Algebra", "AsVectorSpace", "BaseDomain", "BaseMat", "BaseMatDestructive",
  "BaseOrthogonalSpaceMat", "Basis", "BlistList", "ChangedBaseDomain", "CompatibleVector",
  "ConvertToGF2MatrixRep", "ConvertToGF2VectorRep", "ConvertToMatrixRep", "ConvertToMatrixRepNC",
  "ConvertToRangeRep", "ConvertToStringRep", "ConvertToVectorRep", "ConvertToVectorRepNC",
  "DefaultField", "DefaultFieldOfMatrix", "DegreeFFE", "DisplayString", "Eigenspaces",
  "Eigenvectors", "Enumerator", "FieldOfMatrixList", "GModuleByMats", "Group", "IdentityMatrix",
  "Iterator", "Matrix", "MemoryUsage", "MutableBasis", "NewDictionary", "NullspaceMat",
  "NullspaceMatDestructive", "NumberFFVector", "Objectify", "PermList", "PositionNonZero",
  "Random", "Randomize", "RationalCanonicalFormTransform", "Representative", "SemiEchelonMat",
  "SemiEchelonMatDestructive", "SemiEchelonMatTransformation",
  "SemiEchelonMatTransformationDestructive", "SemiEchelonMats", "Shuffle", "SolutionMat",
  "SolutionMatDestructive", "SparseIntKey", "String", "Subspace", "SumIntersectionMat", "Vector",
  "VectorSpace", "ViewString", "ZeroMatrix", "ZeroVector"];

# Makers of arguments over that field. The `unusual` objects have no plain list to compare with.
LibraryCalls.Makers := function(field)
  local z, rows, singular, vec, mat, sparse, copier;
  z := PrimitiveRoot(field);
  rows := [[z, 1, 0], [0, 1, 0], [1, 0, 1]] * z^0;
  singular := [rows[1], rows[2], rows[1] + rows[2]];
  vec := list -> Exalin.CVec(list, field);
  mat := list -> Exalin.CMat(list, Exalin.CVecClass(field, 3));
  sparse := ring -> {} -> Exalin.SparseMatrix([[1, 0], [3, 1]] * One(ring), ring);
  copier := x -> {} -> StructuralCopy(x);
  return rec(
    lists := [{} -> vec(rows[1]), {} -> Immutable(vec(rows[3])), {} -> mat(rows)[2],
      {} -> mat(rows), {} -> Immutable(mat(rows)), {} -> mat(singular), {} -> mat(rows{[1, 3]}),
      {} -> List(singular, vec), {} -> [mat(rows), mat(singular)],
      function()
        local m;
        m := mat(rows);
        ConvertToVectorRep(m[2], field);
        return m;
      end],
    unusual := Concatenation(List([field, Integers mod 8, Integers, Rationals, CF(3)], sparse),
      [{} -> vec([]), {} -> mat([]), {} -> ZeroMatrix(2, 0, mat([])),
       {} -> vec(List([1 .. 70], i -> z^i)), {} -> Exalin.SemiEchelonBasisMutable(mat(singular)),
       {} -> Exalin.CVecClass(field, 3)]),
    integers := List([Size(field), 1, 2, -1, [1, 2], [1 .. 3]], copier),
    # Many functions would run through a large field.
    gaps := List([First([field, GF(2)], f -> Size(f) < 300), z, [], (1, 2), IsZero, rows[3], rows,
      ImmutableMatrix(field, rows), ImmutableVector(field, ShallowCopy(rows[1]))], copier),
    isPrime := IsPrimeField(field));
end;

# With plain lists for all vectors and matrices, and as mutable as they were.
LibraryCalls.Plain := function(x)
  local plain;
  if IsList(x) and IsDenseList(x) and not IsRangeRep(x) then
    plain := List([1 .. Length(x)], i -> LibraryCalls.Plain(x[i]));
  elif not IsList(x) and (IsVectorObj(x) or IsMatrixObj(x)) then
    plain := Unpack(x);
  else
    return x;
  fi;
  if not IsMutable(x) then
    MakeImmutable(plain);
  fi;
  return plain;
end;

# A matrix must compute with the rows that it shows, unless a call has spoilt those.
LibraryCalls.IsSound := function(x)
  local outcome;
  if not Exalin.IsCMatRep(x) then
    return true;
  fi;
  outcome := OutcomeOf({} -> LibraryCalls.Plain(x + ZeroMutable(x)), []);
  return outcome.failed or outcome.value = LibraryCalls.Plain(x);
end;

LibraryCalls.ArgumentCounts := function(f)
  if IsOperation(f) then
    return Filtered([1 .. 6], count -> not IsEmpty(METHODS_OPERATION(f, count)));
  elif NumberArgumentsFunction(f) < 0 then
    return [1 .. 3];
  fi;
  return [NumberArgumentsFunction(f)];
end;

# "refused", "returned", "agreed" with the call on plain lists, or "wrong".
LibraryCalls.Verdict := function(f, makers, mayCompare)
  local outcome, args, ours, gaps;
  outcome := list -> OutcomeOf({} -> LibraryCalls.Plain(CallFuncListWrap(f, list)), []);
  args := List(makers, make -> make());
  ours := outcome(args);
  if not ForAll(args, LibraryCalls.IsSound) then
    return "wrong";
  elif ours.failed then
    return "refused";
  elif not mayCompare then
    return "returned";
  fi;
  gaps := outcome(List(makers, make -> LibraryCalls.Plain(make())));
  if gaps.failed then
    return "returned";
  elif ours.value = gaps.value then
    return "agreed";
  fi;
  return "wrong";
end;

# Makes `tries` calls for each function and number of arguments. Returns how often each verdict was
# given, and prints the wrong calls.
LibraryCalls.Run := function(sizes, tries)
  local source, pools, verdicts, names, name, f, count, try, pool, kinds, makers, mayCompare,
    verdict;
  source := RandomSource(IsMersenneTwister, 1);
  pools := List(sizes, q -> LibraryCalls.Makers(GF(q)));
  verdicts := rec(refused := 0, returned := 0, agreed := 0, wrong := 0);
  names := Filtered(Concatenation(LibraryCalls.determined, LibraryCalls.others), IsBoundGlobal);
  for name in names do
    f := ValueGlobal(name);
    for count in LibraryCalls.ArgumentCounts(f) do
      for try in [1 .. tries] do
        pool := Random(source, pools);
        kinds := List([1 .. count], i -> Random(source, ["lists", "unusual", "integers", "gaps"]));
        kinds[Random(source, 1, count)] := Random(source, ["lists", "lists", "unusual"]);
        makers := List(kinds, kind -> Random(source, pool.(kind)));
        # An integer is the number of an element, which is GAP's meaning in a prime field only.
        mayCompare := name in LibraryCalls.determined and not "unusual" in kinds
          and (pool.isPrime or not "integers" in kinds);
        verdict := LibraryCalls.Verdict(f, makers, mayCompare);
        verdicts.(verdict) := verdicts.(verdict) + 1;
        if verdict = "wrong" then
          Print("wrong: ", name, " of ", List(makers, make -> ViewString(make())), "\n");
        fi;
      od;
    od;
  od;
  return verdicts;
end;
