\\ PARI/GP. The driver calls job_NAME with the list of input files, and sets option_KEY.

fingerprint(numbers) =
{
  my(value = Mod(1, 2^61 - 1));
  foreach(numbers, number, value = value * 1000000007 + number);
  lift(value);
}

\\ answer(result) is the vector of rationals that stands for the result.
time_runs(run, answer) =
{
  for(attempt = 1, 3,
    print("start");
    my(wall = getwalltime(), cpu = getabstime(), result, calls = 0);
    \\ The clocks count milliseconds, so a short call is repeated.
    until(getabstime() - cpu >= 50, result = run(); calls++);
    printf("seconds %.9f %.9f\n", (getwalltime() - wall) / calls / 1000,
           (getabstime() - cpu) / calls / 1000);
    print("answer ", fingerprint(answer(result))));
}

entries(a) = if(#a~ == 0 || #a == 0, [], concat(vector(#a~, i, a[i, ])));

job_det(inputs) = my(a = read(inputs[1])); time_runs(() -> matdet(a), d -> [d]);
job_inverse(inputs) = my(a = read(inputs[1])); time_runs(() -> a^-1, entries);
job_rank(inputs) = my(a = read(inputs[1])); time_runs(() -> matrank(a), r -> [r]);
job_charpoly(inputs) = my(a = read(inputs[1])); time_runs(() -> charpoly(a), Vecrev);
job_minpoly(inputs) = my(a = read(inputs[1])); time_runs(() -> minpoly(a), Vecrev);
job_lll(inputs) = my(a = read(inputs[1])~); time_runs(() -> a * qflll(a), b -> [matdet(b~ * b)]);
job_product(inputs) =
{
  my(a = read(inputs[1]), b = read(inputs[2]), probe = read(inputs[3]));
  time_runs(() -> a * b, c -> entries(probe * c));
}
job_solve(inputs) =
{
  my(a = read(inputs[1])~, b = read(inputs[2])~);
  time_runs(() -> matsolve(a, b), x -> entries(x~));
}

\\ PARI has no reduced echelon form, so it solves for the columns beside the pivots.
reduced_rows(a) =
{
  my([rows, pivots] = matindexrank(a));
  matsolve(vecextract(a, rows, pivots), vecextract(a, rows, [1 .. #a]));
}
job_echelon(inputs) = my(a = read(inputs[1])); time_runs(() -> reduced_rows(a), entries);

\\ The canonical basis is found off the clock.
job_kernel(inputs) =
{
  my(a = read(inputs[1])~);
  if(option_rational === 1,
    time_runs(() -> matker(a), k -> if(#k, entries(reduced_rows(k~)), [])),
    time_runs(() -> matkerint(a), k -> if(#k, hermite_entries(mathnf(flipped(k~))), [])));
}

job_divisors(inputs) =
{
  my(a = read(inputs[1]));
  time_runs(() -> matsnf(a), smith -> select(d -> d != 0, Vecrev(smith)));
}

\\ As in worker/enumeration_jobs.cpp. The vectors are columns, and qfminim counts both signs.
marked_vectors(found) =
{
  my(x = found[3], values = vector(#x~, j, 3^(j - 1)) * x);
  [#x, sum(i = 1, #x, values[i]^4)];
}
job_short_vectors(inputs) =
{
  my(gram = read(inputs[1]));
  time_runs(() -> qfminim(gram, option_bound), marked_vectors);
}
job_count_vectors(inputs) =
{
  my(gram = read(inputs[1]));
  time_runs(() -> qfminim(gram, option_bound, 0), found -> [found[1] / 2]);
}

job_smith(inputs) = job_divisors(inputs);
job_smith_transforms(inputs) =
{
  my(a = read(inputs[1]));
  time_runs(() -> matsnf(a, 1), parts -> vecsort(select(d -> d != 0, entries(parts[3]))));
}

\\ PARI's form is of the columns, with its pivots from the bottom right corner upwards.
flipped(a) = matconcat(Vecrev(Vec(a)))~;
hermite_entries(h) = Vecrev(entries(h~));
job_hermite(inputs) = my(a = flipped(read(inputs[1]))); time_runs(() -> mathnf(a), hermite_entries);
