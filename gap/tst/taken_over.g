# Calls of every function that activation takes over, and how its outcome must match GAP's own.

ReadPackage("exalin", "tst/outcome.g");
ReadPackage("exalin", "tst/properties.g");

TakenOver := rec();

# Here no answer is better than another, so it must be the very one of GAP.
TakenOver.degenerate := [[], [[]], [[], []], [[], [], []], [[0]], [[0, 0, 0]], [[0], [0]],
  [[0, 0], [0, 0]], NullMat(2, 3), NullMat(3, 2), [[1]]];

TakenOver.Ordinary := function()
  local source;
  source := RandomSource(IsMersenneTwister, 1);
  return Concatenation(
    [[[-1]], [[-3]], [[6]], [[0, 0], [0, 2]], [[0, 4], [0, 6], [0, 0]], [[1, 2], [2, 4]],
     [[1 .. 3], [9, 7 .. 5]], IdentityMat(3)],
    List(Cartesian([1, 2, 5], [1, 3, 5]),
      s -> List([1 .. s[1]], i -> List([1 .. s[2]], j -> 3 * Random(source, -4, 4)))));
end;

# A call is a name and its arguments.
TakenOver.CallsOn := function(a)
  local width, zero, sum, gram, definite, calls, add;
  width := MaximumList(List(a, Length), 0);
  zero := ListWithIdenticalEntries(width, 0);
  sum := List([1 .. width], j -> Sum(a, row -> row[j]));
  gram := List(a, x -> List(a, y -> Sum([1 .. width], j -> x[j] * y[j])));
  definite := List([1 .. Length(a)], i -> gram[i] + IdentityMat(Length(a))[i]);
  calls := [];
  add := function(names, argumentLists)
    Append(calls, ListX(names, argumentLists, {name, args} -> [name, args]));
  end;
  add(["NullspaceIntMat", "BaseIntMat", "TriangulizedIntegerMat", "TriangulizeIntegerMat",
    "TriangulizedIntegerMatTransform", "HermiteNormalFormIntegerMat",
    "HermiteNormalFormIntegerMatTransform", "SmithNormalFormIntegerMat", "DiagonalizeIntMat",
    "SmithNormalFormIntegerMatTransforms", "LinearIndependentColumns", "IntegralizedMat",
    "LLLReducedBasis", "DeterminantIntMat"], [[a], [Immutable(a)]]);
  add(["NormalFormIntMat"], List([0 .. 31], options -> [a, options]));
  add(["SolutionIntMat", "SolutionNullspaceIntMat"],
    [[a, zero], [a, sum], [a, sum + 1], [a, []], [a, [0]], [a, [1, 2]]]);
  add(["BaseIntersectionIntMats", "ComplementIntMat"], [[a, []], [[], a], [a, [[]]], [a, [zero]],
    [[zero], a], [a, a], [a, 2 * a], [IdentityMat(width), a]]);
  add(["AbelianInvariantsOfList"], [[sum]]);
  add(["InverseMatMod"], ListX([a, definite], [1, 2, 7, 12], {m, p} -> [m, p]));
  add(["LLLReducedBasis"], [[a, "linearcomb"], [a, 1, "linearcomb"]]);
  add(["LLLReducedGramMat"], [[gram], [definite, 99/100],
    [List([1 .. Length(a)], i -> gram[i]{[1 .. i]})]]);
  add(["ShortestVectors"], List([-1, 0, MinimumList(List(definite, Maximum), 200)],
    bound -> [definite, bound]));
  add(["Decomposition", "DecompositionInt"], ListX([[], [[]], [fail], gram,
    definite, 0 * gram], [0, 3], {b, depth} -> [definite, b, depth]));
  add(["Decomposition"], [[List(definite, row -> List(row, AbsInt)), gram, "nonnegative"]]);
  return calls;
end;

# What GAP accepts although its manual does not ask for it, and what does not fit the above.
TakenOver.special := [
  ["LLLReducedGramMat", [[[-3]]]], ["DeterminantIntMat", [[[1/2]]]],
  ["LLLReducedBasis", [[[E(4), 0]]]], ["LinearIndependentColumns", [[[0, 1]] * Z(5)]],
  ["ShortestVectors", [[[1, 7], [0, 5]], 1]], ["ShortestVectors", [[[1]], 1, "all"]],
  ["OrthogonalEmbeddings", [[]]], ["OrthogonalEmbeddings", [[[]]]],
  ["OrthogonalEmbeddings", [[[1]]]], ["OrthogonalEmbeddings", [[[1]], 0]],
  ["OrthogonalEmbeddings", [[[1]], -1]], ["OrthogonalEmbeddings", [[[4]]]],
  ["OrthogonalEmbeddings", [[[4]], 3, "positive"]], ["OrthogonalEmbeddings", [[[0]]]],
  ["PadicCoefficients", [[], [], [], 3, 2]], ["PadicCoefficients", [[[1]], [[1]], [0], 3, 2]],
  ["PadicCoefficients", [[[2]], [[2]], [14], 3, 0]],
  ["PadicCoefficients", [[[2]], [[2]], [14], 3, 9]],
  ["PadicCoefficients", [[[1]], [[1]], [5], 2, 4]],
  ["PadicCoefficients", [[[2]], [[5]], [14], 9, 4]],
  ["PadicCoefficients", [[[2]], [[1]], [0], 3, 1]],
  ["IntegralizedMat", [[[E(3), 1, 1/2], [E(3)^2, 0, 1]]]], ["IntegralizedMat", [[[1/2]]]],
  ["IntegralizedMat", [[[1/2], [2]], rec(intcols := [1], irratcols := [], fields := [])]],
  ["IntegralizedMat", [[[3]], rec(intcols := [1], irratcols := [])]],
  ["Decomposition", [[[1, E(3)], [1, 1]], [[2, 1 + E(3)], [0, 0], [1, E(5)]], 2]],
  ["AbelianInvariantsOfList", [[0, 1, -1, -12]]],
  ["DefaultField", [[]]], ["DefaultField", []], ["DefaultField", [Z(4), Z(8)]],
  ["DefaultField", [[E(3), 1]]], ["LoadPackage", ["exalin"]]];

TakenOver.Calls := function()
  local marked;
  marked := {calls, isExact} ->
    List(calls, call -> rec(name := call[1], args := call[2], isExact := isExact));
  return Concatenation(
    marked(Concatenation(List(TakenOver.degenerate, TakenOver.CallsOn)), true),
    marked(Concatenation(List(TakenOver.Ordinary(), TakenOver.CallsOn)), false),
    marked(TakenOver.special, true));
end;

TakenOver.Run := call -> OutcomeOf(ValueGlobal(call.name), call.args);

# All of an object but its numbers: components, lengths and mutability.
TakenOver.Shape := function(x)
  if IsRecord(x) then
    return [IsMutable(x), List(Set(RecNames(x)), name -> [name, TakenOver.Shape(x.(name))])];
  elif IsList(x) then
    return [IsMutable(x), List(x, TakenOver.Shape)];
  fi;
  return IsBool(x);
end;

TakenOver.HasItsFactors := r -> not IsRecord(r)
  or ((not IsBound(r.rowQ) or r.rowQ * r.rowC = r.rowtrans)
    and (not IsBound(r.colQ) or r.colC * r.colQ = r.coltrans));

# Where GAP has no answer, any outcome will do. Short vectors may always come in another order.
TakenOver.Matches := function(call, ours, gaps)
  local isFree;
  if gaps.failed or (ours = gaps and TakenOver.Shape(ours) = TakenOver.Shape(gaps)) then
    return true;
  fi;
  isFree := IsBound(Check.Free.(call.name))
    and (not call.isExact or call.name in ["ShortestVectors", "OrthogonalEmbeddings"]);
  if not isFree or TakenOver.Shape(ours) <> TakenOver.Shape(gaps) then
    return false;
  elif not IsBound(ours.value) then
    return Check.Free.(call.name)(call.args, ours.args[1], gaps.args[1]);
  fi;
  return (ours.args = gaps.args or IsIdenticalObj(ours.value.normal, ours.args[1]))
    and Check.Free.(call.name)(call.args, ours.value, gaps.value)
    and TakenOver.HasItsFactors(ours.value);
end;
