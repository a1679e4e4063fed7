# The functions on integer matrices that need GAP's own objects. In these, `call` runs a kernel
# function on a list of arguments; after activation it may decline with TRY_NEXT_METHOD.

# The lattice L only supplies a scalar product, so the reduction is that of a Gram matrix.
_Exalin.ReducedInLattice := function(call, lattice, vectors, options)
  local rows, gram, result;
  if not IsDenseList(vectors) then
    _Exalin.Refuse("LLLReducedBasis", "<V> must be a list of vectors");
  fi;
  rows := List(vectors, ShallowCopy);
  gram := List([1 .. Length(rows)],
    i -> List([1 .. i], j -> ScalarProduct(lattice, rows[i], rows[j])));
  result := call(_Exalin.kernel.LLLReducedGramMat, Concatenation([gram], Filtered(options, IsRat)));
  if not IsRecord(result) then
    return result;
  fi;
  result.basis := List(result.transformation, combination -> combination * rows);
  Unbind(result.remainder);
  if not "linearcomb" in options then
    Unbind(result.transformation);
    Unbind(result.relations);
  fi;
  return result;
end;

_Exalin.LLLReducedBasis := function(call, args)
  if Length(args) >= 2 and IsLeftModule(args[1]) then
    return _Exalin.ReducedInLattice(call, args[1], args[2], args{[3 .. Length(args)]});
  fi;
  return call(_Exalin.kernel.ReducedRows, args);
end;

# With GAP's fields and their canonical bases, an inforec also suits GAP's own function.
_Exalin.IntegralizedMat := function(call, args)
  local inforec, column, bases, rows;
  if Length(args) = 1 then
    inforec := call(_Exalin.kernel.EncodedColumns, args);
    if not IsRecord(inforec) then
      return inforec;
    fi;
    inforec.fields := [];
    if IsBound(inforec.mat) then
      rows := inforec.mat;
      Unbind(inforec.mat);
      return rec(mat := rows, inforec := inforec);
    fi;
    for column in inforec.irratcols do
      inforec.fields[column] := FieldByGenerators(List(args[1], row -> row[column]));
    od;
  elif Length(args) = 2 and IsRecord(args[2])
      and ForAll(["intcols", "irratcols"], name -> IsBound(args[2].(name)))
      and (IsBound(args[2].fields) or IsBound(args[2].bases)) then
    inforec := args[2];
  elif IsIdenticalObj(call, _Exalin.kernel.Attempt) then
    return TRY_NEXT_METHOD;
  else
    _Exalin.Refuse("IntegralizedMat",
      "the arguments must be ( <A>[, <inforec>] ), with <inforec> from an earlier call");
  fi;
  if IsBound(inforec.bases) then
    bases := inforec.bases;
  else
    bases := List(inforec.irratcols, j -> BasisVectors(CanonicalBasis(inforec.fields[j])));
  fi;
  rows := call(_Exalin.kernel.EncodedRows, [args[1], inforec.intcols, inforec.irratcols, bases]);
  if IsIdenticalObj(rows, TRY_NEXT_METHOD) then
    return rows;
  fi;
  return rec(mat := rows, inforec := inforec);
end;

Exalin.LLLReducedBasis := {args...} -> _Exalin.LLLReducedBasis(CallFuncList, args);
Exalin.IntegralizedMat := {args...} -> _Exalin.IntegralizedMat(CallFuncList, args);
