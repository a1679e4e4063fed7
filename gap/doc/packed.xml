<Chapter Label="packed"><Heading>Packed vectors and matrices</Heading>

These are cvec's objects, over <M>GF(p^d)</M> for any prime <M>p</M> and any known Conway polynomial.
An integer as an entry or scalar is the <E>number</E> of an element: <M>a_0 + a_1 x + \ldots</M> has
the number <M>a_0 + a_1 p + \ldots</M>. A number outside the field is an error, but the scalar
<M>-c</M> is the negative of <M>c</M>. So is the mixing of fields or shapes, except in <C>=</C>.

<Section Label="making"><Heading>Making and converting them</Heading>
<List>
<Mark><C>CVecClass(p, d, l)</C>, <C>CVecClass(field, l)</C>, <C>CVecClass(sample[, l])</C></Mark>
<Item>A field and a length. Wherever a class is wanted, a sample vector or matrix will do.</Item>
<Mark><C>CVec(list, class)</C>, <C>CVec(list, field)</C>, <C>CVec(list, p, d)</C></Mark>
<Item>From elements, numbers or lists of coefficients. <C>CVec(class)</C> is zero, and
<C>CVec(list)</C> finds the field itself.</Item>
<Mark><C>CMat(rows[, class][, check])</C></Mark>
<Item>From packed vectors, which it shares, or from any other rows, which it converts.</Item>
<Mark><C>CVEC_ZeroMat(m, class)</C>, <C>CVEC_RandomMat(m, class)</C>, <C>CVEC_IdentityMat(class)</C></Mark>
<Item>Each also takes <C>n, p, d</C> for the class.</Item>
<Mark><C>Unpack(x)</C>, <C>Exalin.ToCompressed(x)</C>, <C>IntegerRep(v)</C></Mark>
<Item>Plain lists; &GAP;'s compressed vector or matrix, for up to 256 elements; the numbers.</Item>
<Mark><C>NumberFFVector(v, q)</C>, <C>CVecNumber(nr, class)</C></Mark>
<Item>Between a vector and <M>v_1 + v_2 q + \ldots</M>, at every length.</Item>
<Mark><C>CVEC_WriteMatToFile(name, M)</C>, <C>CVEC_ReadMatFromFile(name)</C></Mark>
<Item>cvec's binary format, for <M>p &lt; 2^{31}</M>. <C>CVEC_WriteMat</C> and <C>CVEC_ReadMat</C>
take a stream or a file of the package IO, and the forms with <C>Mats</C> a prefix for numbered files.
A file that is missing, damaged or cannot be written gives <K>fail</K>.</Item>
</List>
</Section>

<Section Label="lists"><Heading>As lists</Heading>
A vector is a list of elements of fixed length, and a matrix a list of vectors. They have &GAP;'s
operators, list access and rules of mutability, and the operations in Chapter <Ref Chap="names"/>.
<C>RankMat</C>, <C>DeterminantMat</C>, <C>SolutionMat</C>, <C>SemiEchelonMat</C>,
<C>SumIntersectionMat</C>, <C>Order</C>, <C>CharacteristicPolynomial</C> and
<C>MinimalPolynomial</C> use the library too. <C>=</C> and <C>&lt;</C> compare as for plain lists,
also with those.

<Example><![CDATA[
gap> v := Exalin.CVec([1, 2, 0], 5, 1);;
gap> m := Exalin.CMat([v, 3 * v]);
<cmat 2x3 over GF(5,1)>
gap> v[3] := 4;;
gap> Display(m);
[[124]
 [31.]
]
gap> RankMat(m);
2
]]></Example>

Matrices share rows as plain lists do. Before a matrix is computed with, its rows are moved side by
side, once. That is repeated after a row was replaced, and when matrices with common rows take turns;
<C>MutableCopyMat</C> avoids the latter. The tables of <C>GreaseMat(M[, level])</C> are dropped when
an entry or row of <A>M</A> changes.
<P/>
<C>ChooseHashFunction(sample, size)</C> returns a record with <C>func</C> and <C>data</C>, as the
package orb expects.
</Section>

<Section Label="mixing"><Heading>With &GAP;'s library</Heading>
Groups, orbits, the MeatAxe and vector spaces take packed vectors and matrices. A call that cannot
work, such as one that would change the length of a vector, is an error. One of &GAP;'s vectors over a
finite field times a packed matrix is one of &GAP;'s vectors.
<P/>
<C>ConvertToVectorRep</C> and <C>ConvertToMatrixRep</C> turn a packed object into a compressed one in
place, and library code calls them on its arguments at times. <C>CVec</C> and <C>CMat</C> pack it
again. A matrix may have &GAP;'s vectors as rows, and shares them like any other; while it has a
mutable one, its rows are moved side by side at each use.

<Example><![CDATA[
gap> v := Exalin.CVec([1, 0, 2], 3, 1);;
gap> m := Exalin.CMat([v]);;
gap> ConvertToVectorRep(v);; v[2] := Z(3);; v;
[ Z(3)^0, Z(3), Z(3) ]
gap> Display(m);
[[122]
]
]]></Example>

A dictionary that was made for a packed vector finds equal lists of any kind. One that was made for
one of &GAP;'s vectors needs <C>Exalin.ToCompressed</C> of a packed key, since <C>NumberFFVector</C>
numbers the two differently.
</Section>

<Section Label="bases"><Heading>Semi-echelon bases</Heading>
A basis <C>b</C> has the components <C>b!.vectors</C> and <C>b!.pivots</C>, which can also be read
without the exclamation mark.
<List>
<Mark><C>EmptySemiEchelonBasis(sample)</C>, <C>SemiEchelonBasisMutable(M)</C></Mark>
<Item>The second is in reduced echelon form, and also takes a result of <C>SemiEchelonMat</C>. The
ending <C>T</C> adds <C>coeffs</C> and <C>relations</C>, and <C>P</C> adds the coordinates <C>p</C>.
With a last <C>X</C> they do the same, and leave <A>M</A> as it is.</Item>
<Mark><C>CleanRow(b, v, extend, dec)</C></Mark>
<Item>Subtracts from <A>v</A> the combination of the basis that clears its pivot columns, and returns
whether <A>v</A> is then zero. If not and <A>extend</A> is true, <A>v</A> is divided by its first
nonzero entry, and a copy joins the basis. Unless <A>dec</A> is <K>fail</K>, it receives the
coefficients, that entry, and zeros.</Item>
</List>
</Section>

<Section Label="polynomials"><Heading>Polynomials</Heading>
Each function takes an indeterminate, or its number, as an optional last argument.
<List>
<Mark><C>CharacteristicPolynomialOfMatrix(M)</C></Mark>
<Item>A record with <C>poly</C>, and <C>factors</C>, which holds it alone.
<C>FactorsOfCharacteristicPolynomial(M)</C> gives the irreducible factors.</Item>
<Mark><C>MinimalPolynomialOfMatrix(M)</C>, <C>CharAndMinimalPolynomialOfMatrix(M)</C></Mark>
<Item>The polynomial; a record with <C>charpoly</C>, <C>minpoly</C>, their irreducible factors
<C>irreds</C>, and the exponents <C>mult</C> and <C>multmin</C>.</Item>
<Mark><C>MinimalPolynomialOfMatrixMC(M, prob)</C></Mark>
<Item>The same record. Unless its <C>proof</C> is true, <C>minpoly</C> may be a proper divisor with a
probability of at most <A>prob</A>. The rows of <C>A</C> are chains <M>u, uM, \ldots</M>, <C>B</C> is
its inverse, and <C>S</C> the standard basis. That base change takes longer than the
polynomials.</Item>
</List>
</Section>
</Chapter>
