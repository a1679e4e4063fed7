<Chapter Label="integers"><Heading>Integer matrices and lattices</Heading>

A matrix is a list of rows of any kind, or a matrix object. Matrices without rows or columns get the
natural answer: the determinant of <C>[ ]</C> is 1. But after activation, the usual names keep the
answers that &GAP; has for <C>[ ]</C>, such as the transform <C>[ [ 1 ] ]</C>.

<Section Label="library"><Heading>&GAP;'s functions</Heading>
The reference manual describes them. Results are as mutable as &GAP;'s.

<Example><![CDATA[
gap> a := [[1, 15, 28], [4, 5, 6], [7, 8, 9]];;
gap> r := Exalin.SmithNormalFormIntegerMatTransforms(a);;
gap> r.rowtrans * a * r.coltrans;
[ [ 1, 0, 0 ], [ 0, 1, 0 ], [ 0, 0, 3 ] ]
gap> Exalin.ShortestVectors([[2, -1], [-1, 2]], 2).vectors;
[ [ 0, 1 ], [ 1, 0 ], [ 1, 1 ] ]
]]></Example>

These are the differences of the functions in <C>Exalin</C>. After <Ref Func="ExalinActivate"/>, the
usual names leave to &GAP; what is an error here.
<List>
<Mark><C>NormalFormIntMat</C> and the transforms</Mark>
<Item>Only the usual names return the factors of a transform: <C>rowQ</C> and <C>colQ</C> equal it,
and <C>rowC</C> and <C>colC</C> are identity matrices.</Item>
<Mark><C>Decomposition</C></Mark>
<Item>Dependent rows give <K>fail</K> for each vector. <C>"nonnegative"</C> needs no positive first
column.</Item>
<Mark><C>PadicCoefficients</C></Mark>
<Item>The prime must be odd, and the inverse is checked.</Item>
<Mark><C>IntegralizedMat</C></Mark>
<Item>An <A>inforec</A> may have <C>bases</C>, one for each of its <C>irratcols</C>, in place of
<C>fields</C>.</Item>
<Mark><C>LLLReducedBasis</C></Mark>
<Item>The scalar products must be rational. <A>lllout</A> is accepted and not read.</Item>
<Mark><C>LLLReducedGramMat</C></Mark>
<Item>A matrix that is not positive semidefinite is an error.</Item>
<Mark><C>ShortestVectors</C>, <C>OrthogonalEmbeddings</C></Mark>
<Item>The bound is exact, and <C>"positive"</C> loses no vector. The first nonzero entry of each
vector is positive.</Item>
</List>
</Section>

<Section Label="edim"><Heading>The functions of EDIM</Heading>
<A>A</A> has the rank <M>r</M> and the nonzero elementary divisors <M>d_1, \ldots, d_r</M>. A
singular matrix where an invertible one is needed gives <K>fail</K>. So does a wrong rank
<A>rk</A>, and an exponent bound that is too small. An optional prime <A>p</A> changes nothing.

<List>
<Mark><C>ElementaryDivisorsPPartRk(A, p[, rk])</C></Mark>
<Item>How many divisors are divisible by <M>p, p^2, \ldots</M>, with one closing zero; <C>[ ]</C> if
<M>r = 0</M>. The variants with the endings <C>I</C> and <C>II</C> need <A>rk</A>. That with
<C>Exp</C> also takes a bound on the exponent of <M>p</M> in <M>d_r</M>, and that with
<C>ExpSmall</C> a last argument 1 or 0 for progress. No modulus is too large for it.</Item>
<Mark><C>ElementaryDivisorsPPartHavasSterling(A, p, d)</C></Mark>
<Item>The same without the zero, for the exponent bound <A>d</A>.</Item>
<Mark><C>ElementaryDivisorsSquareIntMatFullRank(A)</C></Mark>
<Item>All divisors, ones included.</Item>
<Mark><C>ElementaryDivisorsIntMatDeterminant(A, det[, rk])</C></Mark>
<Item>The same for any shape, given a nonzero multiple of <M>d_1 \cdots d_r</M> as an integer or as
pairs of prime and exponent. That no other prime occurs is taken on trust. For an invertible matrix a
missing prime is nearly always noticed, and gives <K>fail</K>.</Item>
<Mark><C>ExponentSquareIntMatFullRank(A[, p[, nr]])</C></Mark>
<Item><M>d_r</M>; with <A>nr</A>, the denominator of that many rows of the inverse.</Item>
<Mark><C>InverseRatMat(A[, p])</C>, <C>RationalSolutionIntMat(A, v[, p[, invA]])</C></Mark>
<Item>The inverse; the solution of <M>xA = v</M> paired with its denominator. With <A>invA</A>, the
matrix stays factored for the next call.</Item>
<Mark><C>GcdexIntLLL(n1, n2, ...)</C></Mark>
<Item>The gcd, paired with a list of small coefficients.</Item>
<Mark><C>HermiteIntMatLLL(A)</C>, <C>SmithIntMatLLL(A)</C></Mark>
<Item>The Hermite form with the entries above a pivot <M>h</M> in <M>(-h/2, h/2]</M>; the Smith form.
With the ending <C>Trans</C>, a list of the form and its small transforms.</Item>
<Mark><C>RatNumberFromModular(n, k, l, x)</C></Mark>
<Item>The fraction congruent to <A>x</A> modulo <A>n</A> with a numerator below <A>k</A> in size and a
denominator below <A>l</A>, or <K>fail</K>.</Item>
<Mark><C>InverseIntMatMod(A, p)</C>, <C>RankMod(A, n)</C></Mark>
<Item>The inverse modulo a prime, with centred entries. The rank modulo the primes of <A>n</A>; if
they differ, pairs of a factor and its rank.</Item>
<Mark><C>HadamardBoundIntMat(A)</C>, <C>CheapFactorsInt(n[, nr])</C></Mark>
<Item>The product of the lengths of the nonzero rows, rounded down. The factors that <A>nr</A> steps
of Pollard's method reveal.</Item>
</List>

<Example><![CDATA[
gap> Exalin.RationalSolutionIntMat([[2, 1], [0, 3]], [1, 1]);
[ [ 1/2, 1/6 ], 6 ]
gap> Exalin.RankMod([[2, 0], [0, 1]], 12);
[ [ 4, 1 ], [ 3, 2 ] ]
]]></Example>
</Section>
</Chapter>
