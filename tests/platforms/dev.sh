# shellcheck shell=bash disable=SC2154
# The checks on other processors and compilers. ./dev reads this file, and has what it uses.

# qemu's default processor has no AVX, and faults on an instruction that it lacks.
check_old_x86() {
  [[ $(uname -m) == x86_64 ]] || return 0
  need "${build_packages[@]}" "${test_packages[@]}" qemu-user
  build "$release" all EXALIN_BUILD_TESTS=ON
  local old=(qemu-x86_64 -cpu qemu64) program
  [[ $("${old[@]}" "$release/exalin" info --json) == *'"isa": "portable"'* ]] ||
    fail "a processor without AVX was given other kernels than the portable ones"
  for program in "$release"/tests/{dense,integer,lattice,normal_form,sparse}_test; do
    "${old[@]}" "$program" --gtest_brief=1 --gtest_filter='*Cases*:*AllShapes*:*Gauss.*:Pitfalls*' ||
      (($? == 77)) # Some were skipped, and have said so.
  done
}

# Unpacks Debian's libraries for ARM into the folder $1, and leaves the system's own alone.
unpack_arm_libraries() {
  local apt=$1.apt package
  mkdir -p "$apt"/{lists,archives}/partial "$1.partial"
  touch "$apt/status"
  local options=(-qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o "Dir::Cache=$apt"
    -o "Dir::State::lists=$apt/lists" -o "Dir::State::status=$apt/status")
  apt-get "${options[@]}" update
  apt-get "${options[@]}" install --download-only --no-install-recommends \
    libgmp-dev libflint-dev libtbb-dev libfmt-dev zlib1g-dev libpng-dev libgtest-dev \
    libminizip-dev libstb-dev libxxhash-dev nlohmann-json3-dev
  for package in "$apt"/archives/*.deb; do dpkg-deb --extract "$package" "$1.partial"; done
  mv "$1.partial" "$1"
  find "$1" -type l -lname '/*' -printf '%l\0%p\0' |
    while IFS= read -rd '' target && IFS= read -rd '' link; do ln -sfn "$1$target" "$link"; done
}

check_arm() {
  need cmake ninja-build g++-aarch64-linux-gnu qemu-user
  local libraries=$root/build/arm-libraries
  [[ -d $libraries ]] || unpack_arm_libraries "$libraries" >&2
  EXALIN_WERROR=ON build "$root/build/arm" all EXALIN_BUILD_TESTS=ON EXALIN_BUILD_COMMAND=OFF \
    CMAKE_TOOLCHAIN_FILE="$root/tests/platforms/arm.cmake"
  run_tests "$root/build/arm"
}

check_clang() {
  need "${build_packages[@]}" "${test_packages[@]}" clang
  CXX=clang++ EXALIN_WERROR=ON build "$root/build/clang" all EXALIN_BUILD_TESTS=ON
  run_tests "$root/build/clang"
}

# In the unity build, a file can lean on what another includes.
check_separate() {
  need "${build_packages[@]}" "${mpi_packages[@]}" "${gap_packages[@]}"
  need_python_packages
  EXALIN_WERROR=OFF build "$root/build/separate" all EXALIN_UNITY=OFF EXALIN_BUILD_MPI=ON \
    "${python_settings[@]}" CMAKE_BUILD_TYPE=Debug CMAKE_CXX_FLAGS_DEBUG=-O0
}

check_threads() {
  need "${build_packages[@]}" "${test_packages[@]}"
  EXALIN_WERROR=OFF build "$root/build/threads" concurrency_test EXALIN_BUILD_TESTS=ON \
    CMAKE_BUILD_TYPE=Debug "CMAKE_CXX_FLAGS_DEBUG=-O1 -g1 -fsanitize=thread"
  # The sanitizer cannot place its memory where addresses are random in many bits.
  setarch --addr-no-randomize "$root/build/threads/tests/concurrency_test"
}

# Python alone is held back, to a version for which all of python/requirements.txt has wheels.
newest_packages=(gxx cmake ninja gmp libflint fmt tbb-devel cli11 zlib libpng minizip xxhash
  gap-defaults gtest nlohmann_json simde python=3.14 pip)

# Brings the environment in the folder $1 up to date.
install_newest_packages() {
  local options=(--yes --quiet --prefix "$1" --override-channels --channel conda-forge)
  say "updating ${1#"$root"/} from conda-forge"
  if [[ -d $1/conda-meta ]]; then
    micromamba install "${options[@]}" "${newest_packages[@]}"
    micromamba update "${options[@]}" "${newest_packages[@]}"
  else
    micromamba create "${options[@]}" "${newest_packages[@]}"
  fi
  "$1/bin/python" -m pip install --quiet --no-compile --root-user-action ignore \
    --requirement "$root/python/requirements.txt"
}

check_newest() {
  has micromamba || fail "the check newest needs micromamba, which is not on the PATH"
  need libstb-dev # One header, which conda-forge lacks.
  local tools folder=$root/build/newest versions
  tools=$(realpath -m "${EXALIN_NEWEST_TOOLS:-$root/build/newest-tools}")
  install_newest_packages "$tools" </dev/null >&2
  # Packages keep the dates of their files, so ninja would not see that one has been replaced.
  versions=$(micromamba list --prefix "$tools" --export)
  cmp -s - "$folder/versions.txt" <<<"$versions" || rm -rf "$folder"
  mkdir -p "$folder"
  echo "$versions" >"$folder/versions.txt"
  say "using $(grep -E '^(gxx|libflint|fmt|tbb|gap-core)=' <<<"$versions" | cut -d= -f1,2 | xargs)"
  (
    export PATH=$tools/bin:$PATH CXX=$tools/bin/g++
    EXALIN_WERROR=ON build "$folder" all EXALIN_BUILD_TESTS=ON EXALIN_BUILD_PYTHON=ON \
      "CMAKE_PREFIX_PATH=$tools" "GAPROOT=$tools/lib/gap" "Python_EXECUTABLE=$tools/bin/python"
    run_tests "$folder"
  )
}
