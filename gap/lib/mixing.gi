# Packed objects beside GAP's own lists. GAP's library mixes the two freely: it compresses a vector
# in place, or acts with a packed matrix on its own vectors. Equal lists must then behave alike.

# After our methods for two packed objects, and before GAP's.
_Exalin.mixedRank := QuoInt(SUM_FLAGS, 2);

# A packed vector's number is cvec's, so GAP's hash functions would tell it from an equal list.
_Exalin.HashOver := function(field)
  local domain;
  domain := _Exalin.kernel.FieldOfRing(field);
  return v -> _Exalin.kernel.CVEC_HashFunctionForCVecs(
    _Exalin.kernel.VectorFromList(v, domain), 2^32);
end;

# The product is one of GAP's vectors again, so that an orbit stays of the kind that it starts with.
_Exalin.ListTimesMatrix := function(v, m)
  local product;
  if Length(v) = Length(m) and _Exalin.DomainOf(m).degree mod DegreeFFE(v) = 0 then
    product := Exalin.ToCompressed(Vector(v, m) * m);
  else
    product := v * Unpack(m);
  fi;
  if not IsMutable(v) and not IsMutable(m) then
    MakeImmutable(product);
  fi;
  return product;
end;

CallFuncList(function(install, vector, matrix)
  local rank, filters, operation;
  rank := _Exalin.mixedRank;
  # GAP takes two matrix objects of different kinds for unequal, even if both are lists.
  for filters in [[matrix, IsSmallList], [IsSmallList, matrix]] do
    InstallOtherMethod(\=, "exalin", filters, rank, EQ_LIST_LIST_DEFAULT);
    InstallOtherMethod(\<, "exalin", filters, rank, LT_LIST_LIST_DEFAULT);
  od;

  for operation in [\*, \^] do
    InstallOtherMethod(operation, "exalin", IsElmsColls, [IsRowVector and IsFFECollection, matrix],
      rank, _Exalin.ListTimesMatrix);
  od;

  install(SparseIntKey, [IsFFECollColl and IsGaussianRowSpace, vector],
    {space, v} -> _Exalin.HashOver(LeftActingDomain(space)));
  install(DomainForAction, [IsMatrix and IsFFECollColl, IsList, IsFunction], function(m, acts, act)
    local hash;
    if not (Length(m) > 0 and vector(m[1]) and ForAll(acts, IsMatrix)
        and act in [OnPoints, OnRight, OnSubspacesByCanonicalBasis]) then
      TryNextMethod();
    fi;
    hash := _Exalin.HashOver(LeftActingDomain(NaturalActedSpace(acts, m)));
    return rec(hashfun := rows -> ValuePol(List(rows, hash), 1000003) mod 2^32);
  end);
end, [_Exalin.Install, Exalin.IsCVecRep, Exalin.IsCMatRep]);

# Where GAP's method cannot cope with packed rows.
CallFuncList(function(install, vector, matrix)
  local rows;
  rows := IsMatrix and IsFFECollColl;

  # It would append to the vectors.
  InstallOtherMethod(SumIntersectionMat, "exalin", [rows, rows], _Exalin.mixedRank, function(a, b)
    if not (ForAny(a, vector) or ForAny(b, vector)) then
      TryNextMethod();
    fi;
    return SumIntersectionMat(List(a, PlainListCopy), List(b, PlainListCopy));
  end);

  # Without compressed vectors it would make some that are no lists, and spaces would hold both.
  install(Matrix, [IsField and IsFFECollection, rows], function(field, list)
    if Size(field) <= 256 or not ForAll(list, v -> vector(v) and BaseDomain(v) = field)
        or IsEmpty(list) then
      TryNextMethod();
    fi;
    return MutableCopyMat(Exalin.CMat(list));
  end);

  # For these shapes its kernel reads past the end of a list.
  install(DistancesDistributionMatFFEVecFFE, [matrix, IsField, IsList], function(m, field, v)
    if Length(m) = 0 then
      _Exalin.Refuse("DistancesDistributionMatFFEVecFFE", "<mat> must have a row");
    fi;
    TryNextMethod();
  end);
  install(CosetLeadersMatFFE, [matrix, IsField], function(m, field)
    if NumberColumns(m) <= Length(m) then
      _Exalin.Refuse("CosetLeadersMatFFE", "<mat> must have more columns than rows");
    fi;
    TryNextMethod();
  end);
end, [_Exalin.Install, Exalin.IsCVecRep, Exalin.IsCMatRep]);
