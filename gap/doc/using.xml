<Chapter Label="using"><Heading>Using the package</Heading>

The package brings the C++ library exalin to &GAP;. It has &GAP;'s functions on integer matrices and
lattices, and those of the packages EDIM, cvec and Gauss, with their arguments and results. A program
that uses them needs two more lines at its start:

<Log><![CDATA[
LoadPackage("exalin");
ExalinActivate();
]]></Log>

Vectors are rows, and positions count from 1. Every answer is proved, except where a function says
otherwise. Where several answers are right, as for a transform or a reduced basis, exalin's may be
another one than the original's.

<Section Label="installing"><Heading>Installing</Heading>
Unpack the archive in a <F>pkg</F> folder, and run <C>./configure</C> and <C>make</C> in the new
folder <F>exalin</F>. If &GAP; is not found, give <C>configure</C> the folder of its
<F>sysinfo.gap</F>. The build needs a 64-bit &GAP; with its headers, a C++20 compiler, CMake, GMP,
FLINT, oneTBB, fmt, zlib, minizip, stb and libpng. <C>TestPackage("exalin")</C> runs the tests, and then ends &GAP;.
</Section>

<Section Label="activation"><Heading>The two ways to call it</Heading>

<ManSection>
<Var Name="Exalin"/>
<Description>
The record of all functions; Chapter <Ref Chap="names"/> lists them. Loading the package binds this
name, <C>ExalinActivate</C>, <C>InfoExalin</C> and the private <C>_Exalin</C>, and installs methods
for the package's own objects. It changes nothing for other objects.
<Example><![CDATA[
gap> Exalin.ElementaryDivisorsPPartRk([[2, 0], [0, 12]], 2);
[ 2, 1, 0 ]
]]></Example>
</Description>
</ManSection>

<ManSection>
<Func Name="ExalinActivate" Arg=""/>
<Description>
Makes the usual names use exalin, for the rest of the session.
<List>
<Item>The functions of Chapter <Q>Integral matrices and lattices</Q> in the reference manual are
taken over, also for the library code that calls them, such as <C>AbelianInvariants</C>. Their
results have the components of &GAP;'s. For <C>[ ]</C> they are &GAP;'s own wherever it has one, and
input that exalin refuses, such as a lattice of cyclotomics, still goes to &GAP;'s code.
<C>NullspaceMat</C>, <C>SolutionMat</C> and <C>RankMat</C> stay &GAP;'s for &GAP;'s own
matrices.</Item>
<Item>The names of EDIM, cvec and Gauss are defined. A later <C>LoadPackage</C> of one of the three
returns <K>true</K> and loads nothing.</Item>
<Item>If one of the three is loaded already, its functions stay, and a message says so. So does a
name that is in use for something else.</Item>
</List>
Load a package that depends on EDIM, cvec or Gauss before the activation: it needs the original.
</Description>
</ManSection>
</Section>

<Section Label="session"><Heading>Progress, threads, errors and memory</Heading>

<ManSection>
<InfoClass Name="InfoExalin"/>
<Description>
From level 1 on, calls show their start, their phases and their progress. <C>Exalin.InfoEDIM</C>, or
any info class in the variable <C>InfoEDIM</C>, does the same for the functions of EDIM alone.
</Description>
</ManSection>

<ManSection>
<Func Name="Exalin.SetThreads" Arg="count"/>
<Func Name="Exalin.BuildInfo" Arg=""/>
<Description>
The first sets the most threads that a call uses; 0, the default, means one for each processor. No
result depends on it. Set it to 1 before the first call in a session that forks. The second returns a
record with the library's <C>version</C>, the instruction set <C>isa</C> in use, and the default
number of <C>threads</C>.
</Description>
</ManSection>

A bad argument is an ordinary error that names it, and changes nothing. Ctrl-C enters the break loop
with all arguments intact; <C>return;</C> starts the interrupted call again.
<P/>
The entries of packed and sparse matrices lie outside &GAP;'s heap, so the option <C>-o</C> does not
limit them. They count in <C>TotalMemoryAllocated</C>, start a garbage collection when they grow, and
are freed by it. They survive <C>SaveWorkspace</C>. A workspace needs the package in the same place, and keeps
the &GAP; code of the version that saved it.
</Section>
</Chapter>
