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
    "${old[@]}" "$program" --gtest_brief=1 --gtest_filter='*Cases*:*AllShapes*:Gauss*:Pitfalls*'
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
    libminizip-dev libxxhash-dev nlohmann-json3-dev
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

check_threads() {
  need "${build_packages[@]}" "${test_packages[@]}"
  EXALIN_WERROR=OFF build "$root/build/threads" concurrency_test EXALIN_BUILD_TESTS=ON \
    CMAKE_BUILD_TYPE=Debug "CMAKE_CXX_FLAGS_DEBUG=-O1 -g1 -fsanitize=thread"
  # The sanitizer cannot place its memory where addresses are random in many bits.
  setarch --addr-no-randomize "$root/build/threads/tests/concurrency_test"
}
