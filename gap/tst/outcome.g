# Calls a function on a copy of its arguments, and keeps an error quiet. The record has `args` as
# they are afterwards, `failed`, and `value` if one was returned.
OutcomeOf := function(f, args)
  local output, breaks, result, outcome;
  outcome := rec(args := StructuralCopy(args));
  output := ERROR_OUTPUT;
  breaks := BreakOnError;
  MakeReadWriteGlobal("ERROR_OUTPUT");
  ERROR_OUTPUT := OutputTextNone();
  BreakOnError := false;
  result := CALL_WITH_CATCH(f, outcome.args);
  BreakOnError := breaks;
  ERROR_OUTPUT := output;
  MakeReadOnlyGlobal("ERROR_OUTPUT");
  outcome.failed := not result[1];
  if result[1] and Length(result) = 2 then
    outcome.value := result[2];
  fi;
  return outcome;
end;
