# Uses of GAP's library whose results do not depend on how vectors and matrices are stored. Each
# takes a record `k` with a field `F`, its size `q`, and the makers `vec` and `mat`.

ReadPackage("exalin", "tst/outcome.g");

LibraryUses := rec();

# Two generators of a group of order 24, which acts on F^3 and on F^4, where it fixes a line.
LibraryUses.Reflections := k -> List([[[0, 1, 0], [1, 0, 0], [0, 0, 1]],
  [[0, 1, 0], [0, 0, 1], [-1, -1, -1]]], m -> k.mat(m * One(k.F)));
LibraryUses.Permutations := k ->
  List([(1, 2), (1, 2, 3, 4)], g -> k.mat(PermutationMat(g, 4, k.F)));

# GAP converts long vectors in another way than those of a few entries.
LibraryUses.Row := {k, n} -> List([1 .. n], i -> (i mod 3) * PrimitiveRoot(k.F)^(i^2));
LibraryUses.Rows := {k, m, n} -> List([1 .. m], i -> LibraryUses.Row(k, n + i){[1 .. n] + i});

LibraryUses.conversions := rec(
  ConvertToVectorRep := k -> List([1, 3, 64, 200], function(n)
    local v;
    v := k.vec(LibraryUses.Row(k, n));
    ConvertToVectorRep(v, k.q);
    return [v, IsMutable(v), IsGF2VectorRep(v), Is8BitVectorRep(v)];
  end),
  ConvertImmutable := function(k)
    local v;
    v := Immutable(k.vec(LibraryUses.Row(k, 70)));
    ConvertToVectorRep(v);
    return [v, IsMutable(v)];
  end,
  ConvertToSubfield := function(k)
    local v;
    v := k.vec([1, 0, 1] * Z(Characteristic(k.F))^0);
    ConvertToVectorRep(v, Characteristic(k.F));
    return [v, IsGF2VectorRep(v), Is8BitVectorRep(v)];
  end,
  CopyToVectorRep := k -> CopyToVectorRep(k.vec(LibraryUses.Row(k, 200)), k.q),
  ConvertToMatrixRep := k -> List([IdFunc, Immutable, m -> List(m, IdFunc)], function(variant)
    local m;
    m := variant(k.mat(LibraryUses.Rows(k, 3, 70)));
    ConvertToMatrixRep(m, k.q);
    return [m, IsMutable(m), IsGF2MatrixRep(m), Is8BitMatrixRep(m), m * TransposedMat(m)];
  end),
  ImmutableMatrix := function(k)
    local m;
    m := k.mat(LibraryUses.Rows(k, 3, 70));
    return [ImmutableMatrix(k.F, m), ImmutableMatrix(k.q, m), ImmutableVector(k.q, m[1]),
      ImmutableMatrix(k.F, List(m, IdFunc)), ImmutableMatrix(k.F, List(m, IdFunc), true), m * m[1]];
  end,
  ConvertedRowStaysShared := function(k)
    local m, other, v, seen;
    m := k.mat(LibraryUses.Rows(k, 3, 3)) * k.mat(IdentityMat(3, k.F));
    other := m{[2, 1, 2]};
    v := m[2];
    seen := [m^2];
    ConvertToVectorRep(v, k.q);
    v[1] := v[1] + One(k.F);
    Append(seen, [m^2, other^2]);
    m[2, 3] := m[2, 3] + One(k.F);
    CopySubMatrix(m^2, other, [1], [1], [1, 2], [2, 1]);
    m{[1, 2]} := m{[2, 1]};
    return [seen, v, m^2, other^2, IsIdenticalObj(m[1], v), RankMat(m), EvalString(String(m))];
  end,
  ConvertedImmutableRow := function(k)
    local m;
    m := Immutable(k.mat(LibraryUses.Rows(k, 3, 3)));
    Perform(m, row -> ConvertToVectorRep(row, k.q));
    return [m^2, m[1] * m, IsMutable(m[1])];
  end,
  InstallValue := k -> List([k.vec(LibraryUses.Row(k, 9)), k.mat(LibraryUses.Rows(k, 2, 2))],
    function(x)
      local placeholder;
      placeholder := rec();
      CLONE_OBJ(placeholder, x);  # All that InstallValue does, which newer GAPs do with a warning.
      CollectGarbage(false);
      return placeholder + x;
    end));

LibraryUses.lists := rec(
  Order := function(k)
    local rows;
    rows := ListX([0, 9], [0 .. 12], {zeros, i} ->
      Concatenation(ListWithIdenticalEntries(zeros, Zero(k.F)), [PrimitiveRoot(k.F)^(i^3)],
        ListWithIdenticalEntries(10 - zeros, One(k.F) * i)));
    return [Set(rows, k.vec), Set(rows, row -> k.mat([rows[1], row])),
      List(rows, row -> row in Set(rows, k.vec))];
  end,
  Mixing := function(k)
    local rows, matrices, vectors;
    rows := LibraryUses.Rows(k, 3, 3);
    matrices := [k.mat(rows), rows, ImmutableMatrix(k.F, rows), List(rows, k.vec)];
    vectors := [k.vec(rows[2]), rows[2], matrices[3][2]];
    return [ListX(matrices, matrices, {a, b} -> [a = b, a < b, a < a * b, a * b, a + b, a - b]),
      ListX(vectors, vectors, {v, w} -> [v = w, v < w, v < -w, v * w, v + w, v - w]),
      ListX(vectors, matrices, {v, m} -> [v * m, v^m, m * v])];
  end);

LibraryUses.groups := rec(
  Size := k -> Size(Group(LibraryUses.Reflections(k))),
  CyclicGroup := k -> Size(Group(Product(LibraryUses.Permutations(k)))),
  Membership := function(k)
    local gens;
    gens := LibraryUses.Permutations(k);
    return List([gens[1] * gens[2], gens[1] + gens[2], PermutationMat((1, 3), 4, k.F)],
      m -> m in Group(gens));
  end,
  Elements := k -> Collected(List(AsList(Group(LibraryUses.Reflections(k))), Order)),
  Classes := k -> SortedList(List(ConjugacyClasses(Group(LibraryUses.Reflections(k))), Size)),
  Subgroups := function(k)
    local g;
    g := Group(LibraryUses.Reflections(k));
    return List([DerivedSubgroup(g), Centre(g), SylowSubgroup(g, 2), Centralizer(g, g.1)], Size);
  end,
  IsomorphismPermGroup := function(k)
    local g, map;
    g := Group(LibraryUses.Reflections(k));
    map := IsomorphismPermGroup(g);
    return [Size(Image(map)), PreImagesRepresentative(map, Image(map, g.1 * g.2))];
  end,
  Homomorphism := function(k)
    local gens, map;
    gens := LibraryUses.Reflections(k);
    map := GroupHomomorphismByImages(Group((1, 2), (1, 2, 3, 4)), Group(gens),
      [(1, 2), (1, 2, 3, 4)], gens);
    return [Image(map, (1, 3)), Size(Kernel(map))];
  end,
  Orbits := function(k)
    local g, v;
    g := Group(LibraryUses.Reflections(k));
    v := k.vec([1, 2, 0] * One(k.F));
    return [Length(Orbit(g, v)), Length(Orbit(g, v, OnLines)), Size(Stabilizer(g, v)),
      Size(Action(g, Orbit(g, v))), v^RepresentativeAction(g, v, v * g.2),
      Length(Orbit(g, k.mat(IdentityMat(3, k.F){[1, 2]}), OnSubspacesByCanonicalBasis))];
  end,
  MixedOrbits := function(k)
    local packed, plain, v;
    packed := LibraryUses.Reflections(k);
    plain := LibraryUses.Plain(packed);
    v := [1, 2, 0] * One(k.F);
    return ListX([packed, plain, [packed[1], plain[2]]], [[v, OnRight], [k.vec(v), OnRight],
      [packed[1], OnPoints], [plain[1], OnPoints], [packed[1], OnRight],
      [[k.vec(v)], OnSubspacesByCanonicalBasis], [[v], OnSubspacesByCanonicalBasis]],
      {gens, start} -> Length(Orbit(Group(gens), start[1], start[2])));
  end,
  OrbitsOnSpace := function(k)
    if k.q > 9 then
      return fail;
    fi;
    return SortedList(List(Orbits(Group(LibraryUses.Reflections(k)), k.F^3), Length));
  end,
  LinearGroup := function(k)
    local g;
    if k.q > 9 then
      return fail;
    fi;
    g := Group(List(GeneratorsOfGroup(GL(2, k.q)), k.mat));
    return [Size(g), Size(Centre(g)), g = GL(2, k.q), IsSubgroup(g, SL(2, k.q)),
      ForAll(GeneratorsOfGroup(SL(2, k.q)), m -> m in g), ProjectiveOrder(g.2)];
  end,
  Semigroup := k -> Size(Semigroup(LibraryUses.Reflections(k))));

LibraryUses.Module := k -> GModuleByMats(LibraryUses.Permutations(k), k.F);

LibraryUses.modules := rec(
  IsIrreducible := k -> List([LibraryUses.Reflections(k), LibraryUses.Permutations(k)],
    gens -> MTX.IsIrreducible(GModuleByMats(gens, k.F))),
  CompositionFactors := k -> SortedList(List(MTX.CompositionFactors(LibraryUses.Module(k)),
    m -> [MTX.Dimension(m), MTX.IsAbsolutelyIrreducible(m)])),
  CollectedFactors := k -> SortedList(List(MTX.CollectedFactors(LibraryUses.Module(k)), Last)),
  Submodules := k -> SortedList(List(MTX.BasesSubmodules(LibraryUses.Module(k)), Length)),
  SocleAndRadical := k ->
    List([MTX.BasisSocle, MTX.BasisRadical], f -> Length(f(LibraryUses.Module(k)))),
  Spinning := function(k)
    local m, basis;
    m := LibraryUses.Module(k);
    basis := MTX.SubmoduleGModule(m, k.vec([1, -1, 0, 0] * One(k.F)));
    return List([MTX.InducedActionSubmodule, MTX.InducedActionFactorModule],
      f -> List(MTX.Generators(f(m, basis)), TraceMat));
  end,
  Homomorphisms := k -> [Length(MTX.BasisModuleEndomorphisms(LibraryUses.Module(k))),
    MTX.IsomorphismModules(LibraryUses.Module(k), MTX.DualModule(LibraryUses.Module(k))) = fail],
  Indecomposition := k ->
    SortedList(List(MTX.Indecomposition(LibraryUses.Module(k)), part -> Length(part[1]))),
  Products := k -> List([WedgeGModule(LibraryUses.Module(k)),
    TensorProductGModule(LibraryUses.Module(k), LibraryUses.Module(k))],
    m -> List(MTX.Generators(m), TraceMat)));

LibraryUses.spaces := rec(
  VectorSpace := k -> List([IdFunc, m -> List(m, IdFunc)], function(variant)
    local m, space;
    m := k.mat(LibraryUses.Rows(k, 3, 70));
    space := VectorSpace(k.F, variant(m));
    return [Dimension(space), m[1] + m[2] in space, k.vec(LibraryUses.Row(k, 70)) in space,
      BasisVectors(CanonicalBasis(space)), Coefficients(CanonicalBasis(space), m[2]), m];
  end),
  Basis := function(k)
    local m, basis;
    m := LibraryUses.Reflections(k)[2];
    basis := Basis(k.F^3, List(m, IdFunc));
    return [Coefficients(basis, m[1] - m[3]), LinearCombination(basis, m[3]), m^2];
  end,
  Subspaces := function(k)
    local m, u, w;
    m := LibraryUses.Reflections(k)[2];
    u := Subspace(k.F^3, m{[1, 2]});
    w := Subspace(k.F^3, [m[2], m[3]]);
    return [List([u + w, Intersection(u, w), k.F^3 / u], Dimension), IsSubspace(u, w)];
  end,
  MutableBasis := function(k)
    local m, basis;
    m := LibraryUses.Reflections(k)[2];
    basis := MutableBasis(k.F, [m[1]]);
    CloseMutableBasis(basis, m[2]);
    return [NrBasisVectors(basis), IsContainedInSpan(basis, m[3]), m^2];
  end,
  Enumerator := function(k)
    local all;
    all := Enumerator(k.F^3);
    return all[Position(all, k.vec(LibraryUses.Row(k, 3)))];
  end,
  Dictionary := k -> List([3, 70], function(n)
    local row, dictionary;
    row := LibraryUses.Row(k, n);
    dictionary := NewDictionary(k.vec(row), true, k.F^n);
    AddDictionary(dictionary, k.vec(row), 7);
    return List([k.vec(row), row, k.vec(0 * row)], v -> LookupDictionary(dictionary, v));
  end),
  Algebra := k -> Dimension(Algebra(k.F, LibraryUses.Permutations(k))),
  LinearMap := function(k)
    local m;
    m := LibraryUses.Reflections(k)[2];
    return Image(LeftModuleHomomorphismByMatrix(Basis(k.F^3), m, Basis(k.F^3)), m[3]);
  end,
  Codes := function(k)
    local m, v;
    if k.q > 9 then
      return fail;
    fi;
    m := {} -> k.mat([[1, 0, 1, 1], [0, 1, 1, 0]] * One(k.F));
    v := {} -> k.vec([1, 1, 1, 1] * One(k.F));
    return [DistancesDistributionMatFFEVecFFE(m(), k.F, v()), CosetLeadersMatFFE(m(), k.F),
      DistancesDistributionVecFFEsVecFFE(m(), v()), DistanceVecFFE(m()[1], v()), WeightVecFFE(v()),
      AClosestVectorCombinationsMatFFEVecFFE(m(), k.F, v(), 2, 0),
      AClosestVectorCombinationsMatFFEVecFFECoords(List(m(), IdFunc), k.F, v(), 1, 0)];
  end,
  Eigenspaces := k -> List(Eigenspaces(k.F, LibraryUses.Permutations(k)[1]), Dimension),
  Polynomials := function(k)
    local m;
    m := LibraryUses.Reflections(k)[2];
    return [Value(CharacteristicPolynomial(m), m), MinimalPolynomial(k.F, m),
      UnivariatePolynomial(k.F, m[3]), CharacteristicPolynomial(k.F, k.F, m, 1)];
  end);

# With plain lists for all vectors and matrices.
LibraryUses.Plain := function(x)
  if IsList(x) then
    return List([1 .. Length(x)], i -> LibraryUses.Plain(x[i]));
  fi;
  return x;
end;

# The names of those `uses` that fail on packed objects over GF(q), or give another result than on
# plain lists. A few fail on those too, for some q; it is an error if one does so for all `sizes`.
LibraryUses.Failures := function(uses, sizes)
  local failures, name, outcome, compared, q, plain, packed;
  failures := [];
  for name in Set(RecNames(uses)) do
    outcome := {size, vec, mat} -> OutcomeOf({} ->
      LibraryUses.Plain(uses.(name)(rec(F := GF(size), q := size, vec := vec, mat := mat))), []);
    compared := false;
    for q in sizes do
      plain := outcome(q, ShallowCopy, m -> List(m, PlainListCopy));
      packed := outcome(q, v -> Exalin.CVec(v, GF(q)),
        m -> Exalin.CMat(m, Exalin.CVecClass(GF(q), Length(m[1]))));
      compared := compared or not plain.failed;
      if not plain.failed and packed <> plain then
        Add(failures, [name, q]);
      fi;
    od;
    if not compared then
      Error(name, " fails on plain lists");
    fi;
  od;
  return failures;
end;
