# Packed matrices: cvec's functions, and the methods that make them matrices for GAP.

# The rows are always checked, so cvec's last argument `check` has no effect.
Exalin.CMat := function(rows, args...)
  local class;
  if Length(args) > 0 and IsBool(Last(args)) then
    Remove(args);
  fi;
  if Length(args) = 0 then
    return _Exalin.kernel.MatrixFromRows(rows);
  elif Length(args) > 1 then
    _Exalin.Refuse("CMat", "the arguments must be ( <rows>[, <class>][, <check>] )");
  fi;
  class := _Exalin.ClassOf("CMat", args[1]);
  return _Exalin.kernel.MatrixFromRows(rows, class![1], class![2]);
end;

Exalin.MatrixNC := {rows, sample} -> Exalin.CMat(rows, sample);

# From ( class ) or ( n, p, d ).
_Exalin.ClassOfRows := function(name, args)
  if Length(args) = 3 then
    return _Exalin.Class(_Exalin.kernel.FieldWithSize(args[2], args[3]), args[1]);
  elif Length(args) <> 1 then
    _Exalin.Refuse(name, "the last arguments must be <class> or <n>, <p>, <d>");
  fi;
  return _Exalin.ClassOf(name, args[1]);
end;

Exalin.CVEC_ZeroMat := function(rows, args...)
  local class;
  class := _Exalin.ClassOfRows("CVEC_ZeroMat", args);
  return _Exalin.kernel.ZeroMatrix(class![1], rows, class![2]);
end;

Exalin.CVEC_IdentityMat := function(args...)
  local class;
  class := _Exalin.ClassOfRows("CVEC_IdentityMat", args);
  return _Exalin.kernel.IdentityMatrix(class![1], class![2]);
end;

Exalin.CVEC_RandomMat := function(rows, args...)
  local class;
  class := _Exalin.ClassOfRows("CVEC_RandomMat", args);
  return _Exalin.kernel.RandomMatrix(class![1], rows, class![2],
    _Exalin.Seed(GlobalMersenneTwister));
end;

Exalin.OverviewMat := function(matrix)
  Print(_Exalin.kernel.Overview(matrix));
end;

Exalin.ToCompressed := function(object)
  local result;
  result := _Exalin.kernel.CompressedRows(object);
  if Exalin.IsCMatRep(object) and Size(BaseDomain(object)) <= 256
      and Length(object) * NumberColumns(object) > 0 then
    ConvertToMatrixRepNC(result, Size(BaseDomain(object)));
  fi;
  return result;
end;

_Exalin.One := function(matrix)
  if Length(matrix) <> NumberColumns(matrix) then
    return fail;
  fi;
  return _Exalin.kernel.IdentityMatrix(_Exalin.kernel.DomainOf(matrix), Length(matrix));
end;

# GAP's own method for these two would give a list of rows.
_Exalin.FirstOccurrences := function(matrix)
  local rows, positions;
  rows := List(MutableCopyMat(matrix), IdFunc);
  positions := [1 .. Length(rows)];
  StableSortParallel(rows, positions);
  return Set(positions{Filtered([1 .. Length(rows)], k -> k = 1 or rows[k] <> rows[k - 1])});
end;

# The rows of a copy are all packed, also those that GAP has compressed.
_Exalin.InstallPrinting(Exalin.IsCMatRep,
  m -> Concatenation("<", _Exalin.Mutability(m), "cmat ", String(Length(m)), "x",
    String(NumberColumns(m)), " over ", _Exalin.FieldName(_Exalin.DomainOf(m)), ">"),
  m -> Concatenation("Exalin.CMat( ",
    String(List(MutableCopyMat(m), _Exalin.kernel.IntegerRep)), ", ",
    String(Exalin.CVecClass(m)), " )"),
  m -> Concatenation("[", JoinStringsWithSeparator(
    List(MutableCopyMat(m), row -> Concatenation(_Exalin.RowPicture(row), "\n")), " "), "]\n"));

# A list of rows.
CallFuncList(function(install, kernel, vector, matrix)
  install(Length, [matrix], kernel.RowCount);
  install(NumberRows, [matrix], kernel.RowCount);
  install(NumberColumns, [matrix], kernel.ColumnCount);
  install(DimensionsMat, [matrix], m -> [Length(m), NumberColumns(m)]);
  install(\[\], [matrix, IsInt], kernel.Row);
  install(\[\]\:\=, [matrix, IsInt, IsObject], kernel.SetRow);
  install(\{\}, [matrix, IsList], kernel.SelectedRows);
  install(\{\}\:\=, [matrix, IsList, IsObject], kernel.SetSelectedRows);
  install(MatElm, [matrix, IsInt, IsInt], kernel.MatrixEntry);
  install(SetMatElm, [matrix, IsInt, IsInt, IsObject], kernel.SetMatrixEntry);
  install(Add, [matrix, IsObject], kernel.InsertRow);
  install(Add, [matrix, IsObject, IsInt], kernel.InsertRow);
  install(Append, [matrix, IsObject], kernel.AppendRows);
  install(Remove, [matrix], kernel.RemoveRow);
  install(Remove, [matrix, IsInt], kernel.RemoveRow);
  install(Unbind\[\], [matrix, IsPosInt], function(m, i)
    if i < Length(m) then
      _Exalin.Refuse("Unbind", "<i> must be the position of the last row");
    elif i = Length(m) then
      kernel.RemoveRow(m);
    fi;
  end);
  install(ShallowCopy, [matrix], kernel.SharedCopy);
  install(MutableCopyMat, [matrix], kernel.MatrixCopy);
  install(ExtractSubMatrix, [matrix, IsList, IsList], kernel.Submatrix);
  install(CopySubMatrix, [matrix, matrix, IsList, IsList, IsList, IsList], kernel.CopyBlock);
  install(Unpack, [matrix], kernel.UnpackMatrix);
  install(Collected, [matrix], m -> Collected(List(Exalin.CMat(m), IdFunc)));
  install(DuplicateFreeList, [matrix], m -> m{_Exalin.FirstOccurrences(m)});
  install(FilteredOp, [matrix, IsFunction],
    {m, keep} -> m{Filtered([1 .. Length(m)], i -> keep(m[i]))});
  install(\=, [matrix, matrix], kernel.MatricesAreEqual);
  install(\<, [matrix, matrix], kernel.MatrixIsLess);
end, [_Exalin.Install, _Exalin.kernel, Exalin.IsCVecRep, Exalin.IsCMatRep]);

# Making matrices, and their field.
CallFuncList(function(install, kernel, vector, matrix)
  local fromEntries;
  fromEntries := function(field, width, list)
    if not IsEmpty(list) and not IsList(list[1]) and width > 0 then
      list := List([0 .. QuoInt(Length(list) - 1, width)],
        i -> list{[i * width + 1 .. Minimum((i + 1) * width, Length(list))]});
    fi;
    return kernel.MatrixFromRows(list, field, width);
  end;
  _Exalin.InstallConstructor(NewMatrix, matrix, [IsRing, IsInt, IsList],
    {filter, field, width, list} -> fromEntries(kernel.FieldOfRing(field), width, list));
  _Exalin.InstallConstructor(NewZeroMatrix, matrix, [IsRing, IsInt, IsInt],
    {filter, field, m, n} -> kernel.ZeroMatrix(kernel.FieldOfRing(field), m, n));
  _Exalin.InstallConstructor(NewIdentityMatrix, matrix, [IsRing, IsInt],
    {filter, field, n} -> kernel.IdentityMatrix(kernel.FieldOfRing(field), n));
  install(Matrix, [IsList, IsInt, matrix],
    {list, width, m} -> fromEntries(kernel.DomainOf(m), width, list));
  install(ZeroMatrix, [IsInt, IsInt, matrix],
    {rows, cols, m} -> kernel.ZeroMatrix(kernel.DomainOf(m), rows, cols));
  install(IdentityMatrix, [IsInt, matrix], {n, m} -> kernel.IdentityMatrix(kernel.DomainOf(m), n));
  install(CompatibleVectorFilter, [matrix], m -> vector);
  install(DefaultFieldOfMatrix, [matrix], BaseDomain);
  install(DefaultFieldByGenerators, [matrix], BaseDomain);
end, [_Exalin.Install, _Exalin.kernel, Exalin.IsCVecRep, Exalin.IsCMatRep]);

# GAP's DefaultField takes a square matrix for the generator of a ring of matrices.
Exalin.DefaultField := function(args...)
  if Length(args) = 1 and Exalin.IsCMatRep(args[1]) then
    return BaseDomain(args[1]);
  fi;
  return CallFuncList(_Exalin.DefaultField, args);
end;
_Exalin.DefaultField := DefaultField;

# Arithmetic and elimination.
CallFuncList(function(install, kernel, vector, matrix)
  local scalar;
  _Exalin.InstallCommon(matrix, rec(
    zero := m -> kernel.ZeroMatrix(kernel.DomainOf(m), Length(m), NumberColumns(m)),
    negative := kernel.MatrixNegative, randomize := kernel.RandomizeMatrix));
  install(OneMutable, [matrix], _Exalin.One);
  install(OneImmutable, [matrix], m -> MakeImmutable(_Exalin.One(m)));
  install(OneSameMutability, [matrix], _Exalin.WithSameMutability(function(m)
    if Length(m) <> NumberColumns(m) then
      _Exalin.Refuse("OneSameMutability", "<M> must be square");
    fi;
    return _Exalin.One(m);
  end));
  install(InverseMutable, [matrix], kernel.MatrixInverse);
  install(InverseSameMutability, [matrix], _Exalin.WithSameMutability(kernel.MatrixInverse));
  install(InverseImmutable, [matrix], m -> MakeImmutable(kernel.MatrixInverse(m)));
  install(TransposedMatMutable, [matrix], kernel.Transpose);
  install(TransposedMatImmutable, [matrix], m -> MakeImmutable(kernel.Transpose(m)));
  install(KroneckerProduct, [matrix, matrix], kernel.Kronecker);

  install(\+, [matrix, matrix], kernel.MatrixSum);
  install(\-, [matrix, matrix], kernel.MatrixDifference);
  install(\*, [matrix, matrix], kernel.MatrixProduct);
  install(\*, [vector, matrix], kernel.VectorTimesMatrix);
  install(\^, [vector, matrix], kernel.VectorTimesMatrix);
  install(\*, [matrix, vector], kernel.MatrixTimesVector);
  install(\^, [matrix, IsInt], POW_OBJ_INT);
  for scalar in [IsFFE, IsInt] do
    install(\*, [matrix, scalar], kernel.MatrixTimesScalar);
    install(\*, [scalar, matrix], kernel.ScalarTimesMatrix);
  od;

  install(IsZero, [matrix], kernel.MatrixIsZero);
  install(IsOne, [matrix], kernel.MatrixIsOne);
  install(IsDiagonalMat, [matrix], kernel.IsDiagonal);
  install(IsUpperTriangularMat, [matrix], kernel.IsUpperTriangular);
  install(IsLowerTriangularMat, [matrix], kernel.IsLowerTriangular);

  install(Rank, [matrix], kernel.Rank);
  install(RankMat, [matrix], kernel.RankMat);
  install(DeterminantMat, [matrix], kernel.Determinant);
  install(Order, [matrix], kernel.MatrixOrder);
  install(NullspaceMat, [matrix], kernel.NullspaceMat);
  install(NullspaceMatDestructive, [matrix], kernel.NullspaceMatDestructive);
  install(SolutionMat, [matrix, IsList], kernel.SolutionMat);
  install(SumIntersectionMat, [matrix, matrix], kernel.SumAndIntersection);
end, [_Exalin.Install, _Exalin.kernel, Exalin.IsCVecRep, Exalin.IsCMatRep]);
