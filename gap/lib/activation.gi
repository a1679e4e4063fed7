# Completing the record Exalin, and giving its functions their usual names.

_Exalin.NamesFrom := origin ->
  Concatenation(List(Filtered(_Exalin.names, row -> row[1] = origin), row -> row[2]));

CallFuncList(function()
  local row, name;
  Exalin.("Unbind") := Unbind\[\];
  for row in _Exalin.names do
    for name in Filtered(row[2], name -> not IsBound(Exalin.(name))) do
      if row[1] = "operation" then
        Exalin.(name) := ValueGlobal(name);
      else
        Exalin.(name) := _Exalin.kernel.(name);
      fi;
    od;
  od;
  MakeImmutable(Exalin);
end, []);

# Other packages declare operations of these names too, so ours must be operations that they can
# extend. Each has the kinds of its first argument, and its number of arguments.
_Exalin.sharedOperations := rec(
  ChooseHashFunction := [[Exalin.IsCVecRep, Exalin.IsCMatRep, Exalin.IsSparseMatrix], 2],
  Vectors := [[_Exalin.IsBasis], 1],
  Pivots := [[_Exalin.IsBasis], 1],
  CertainRows := [[Exalin.IsSparseMatrix], 2],
  CertainColumns := [[Exalin.IsSparseMatrix], 2],
  CopyMat := [[Exalin.IsSparseMatrix], 1],
  GetEntry := [[Exalin.IsSparseMatrix], 3],
  SetEntry := [[Exalin.IsSparseMatrix], 4],
  AddToEntry := [[Exalin.IsSparseMatrix], 4],
  Nrows := [[Exalin.IsSparseMatrix], 1],
  Ncols := [[Exalin.IsSparseMatrix], 1],
  RingOfDefinition := [[Exalin.IsSparseMatrix], 1]);

_Exalin.extended := [];

# Returns whether there is such an operation.
_Exalin.ExtendOperation := function(name, mayDeclare)
  local shared, others, kind;
  shared := _Exalin.sharedOperations.(name);
  others := ListWithIdenticalEntries(shared[2] - 1, IsObject);
  if mayDeclare and not IsBoundGlobal(name) then
    DeclareOperation(name, Concatenation([shared[1][1]], others));
    InstallOtherMethod(ValueGlobal(name), "exalin, to name a wrong argument",
      Concatenation([IsObject], others), -SUM_FLAGS, Exalin.(name));
  fi;
  if not IsBoundGlobal(name) or not IsOperation(ValueGlobal(name)) then
    return false;
  elif not name in _Exalin.extended then
    Add(_Exalin.extended, name);
    for kind in shared[1] do
      _Exalin.Install(ValueGlobal(name), Concatenation([kind], others), Exalin.(name));
    od;
  fi;
  return true;
end;

# The hash tables of the package orb take our objects without activation.
_Exalin.ExtendOperation("ChooseHashFunction", false);

_Exalin.Rebind := function(name, value)
  SetNameFunction(value, name);
  MakeReadWriteGlobal(name);
  UnbindGlobal(name);
  BindGlobal(name, value);
end;

# A function from a list of arguments to the list of no or one result. That is TRY_NEXT_METHOD for
# input that exalin refuses, such as a lattice of cyclotomics, which then goes on to GAP's own code.
_Exalin.Attempt := function(name)
  local attempt, ours;
  attempt := _Exalin.kernel.Attempt;
  if name in ["LLLReducedBasis", "IntegralizedMat"] then
    ours := _Exalin.(name);
    return args -> [ours(attempt, args)];
  fi;
  ours := Exalin.(name);
  return args -> CallFuncListWrap(attempt, [ours, args]);
end;

_Exalin.TakeOverFunction := function(name, original)
  local attempt;
  attempt := _Exalin.Attempt(name);
  _Exalin.Rebind(name, function(args...)
    local result;
    result := attempt(args);
    if IsBound(result[1]) and IsIdenticalObj(result[1], TRY_NEXT_METHOD) then
      result := CallFuncListWrap(original, args);
    fi;
    if IsBound(result[1]) then
      return result[1];
    fi;
  end);
end;

# Programs rely on what GAP's methods make of [ ], such as the transform [ [ 1 ] ]. So for that,
# ours comes last.
_Exalin.TakeOverOperation := function(name, operation)
  local attempt, method, count, filters;
  attempt := _Exalin.Attempt(name);
  method := function(args...)
    local result;
    if not IsBound(args[1][1]) then
      TryNextMethod();
    fi;
    result := attempt(args);
    if IsBound(result[1]) then
      return result[1];
    fi;
  end;
  for count in Set(GET_OPER_FLAGS(operation), Length) do
    filters := Concatenation([IsList], ListWithIdenticalEntries(count - 1, IsObject));
    _Exalin.Install(operation, filters, method);
    InstallOtherMethod(operation, "exalin, where GAP has none", filters, -SUM_FLAGS, Exalin.(name));
  od;
end;

_Exalin.TakeOver := function(name)
  if IsOperation(ValueGlobal(name)) then
    _Exalin.TakeOverOperation(name, ValueGlobal(name));
  else
    _Exalin.TakeOverFunction(name, ValueGlobal(name));
  fi;
end;

# Returns the names that are in use for something else.
_Exalin.Define := function(package)
  local taken, name;
  taken := [];
  for name in _Exalin.NamesFrom(package) do
    if IsBound(_Exalin.sharedOperations.(name)) and _Exalin.ExtendOperation(name, true) then
      continue;
    elif IsBoundGlobal(name) then
      Add(taken, name);
    else
      BindGlobal(name, Exalin.(name));
    fi;
  od;
  return taken;
end;

# The original would now clash with our names, and a program that asks for it has them already.
_Exalin.StandInForPackages := function(packages)
  local original;
  original := LoadPackage;
  _Exalin.Rebind("LoadPackage", function(args...)
    if Length(args) > 0 and IsString(args[1]) and LowercaseString(args[1]) in packages then
      return true;
    fi;
    return CallFuncList(original, args);
  end);
end;

_Exalin.isActive := false;

InstallGlobalFunction(ExalinActivate, function()
  local replaced, package, taken;
  if _Exalin.isActive then
    return;
  fi;
  _Exalin.isActive := true;
  Perform(_Exalin.NamesFrom("GAP"), _Exalin.TakeOver);
  _Exalin.Rebind("DefaultField", {args...} -> CallFuncList(Exalin.DefaultField, args));
  replaced := [];
  for package in ["EDIM", "cvec", "Gauss"] do
    if IsPackageLoaded(LowercaseString(package)) then
      Info(InfoWarning, 1, "exalin: ", package, " is loaded, so its functions stay. ",
        "Ours are in Exalin.");
      continue;
    fi;
    Add(replaced, LowercaseString(package));
    taken := _Exalin.Define(package);
    if not IsEmpty(taken) then
      Info(InfoWarning, 1, "exalin: these names of ", package,
        " are in use, and stay as they are: ", JoinStringsWithSeparator(taken, ", "));
    fi;
  od;
  if "gauss" in replaced then
    InstallOtherMethod(Rank, "exalin", [IsMatrix, IsInt], Exalin.Rank);
  fi;
  _Exalin.StandInForPackages(replaced);
end);
