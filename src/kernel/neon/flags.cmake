set(neon_processors "aarch64|arm64")
set(neon_extensions dotprod)
set(neon_dotprod_flags -march=armv8.2-a+dotprod)
