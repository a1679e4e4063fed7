#include "support/shrunken_cutoffs.hpp"

#include "backend/cpu/tuning.hpp"
#include "cluster/tuning.hpp"
#include "dense/elimination/tuning.hpp"
#include "dense/howell/tuning.hpp"
#include "dense/product/tuning.hpp"
#include "dense/small/tuning.hpp"
#include "dense/storage/tuning.hpp"
#include "dispatch/tuning.hpp"
#include "integer/elimination/tuning.hpp"
#include "integer/lifting/tuning.hpp"
#include "integer/local/tuning.hpp"
#include "integer/polynomial/tuning.hpp"
#include "integer/product/tuning.hpp"
#include "integer/storage/tuning.hpp"
#include "integer/structure/tuning.hpp"
#include "io/formats/tuning.hpp"
#include "kernel/registry.hpp"
#include "kernel/tuning.hpp"
#include "lattice/enumeration/tuning.hpp"
#include "lattice/lll/tuning.hpp"
#include "module/tuning.hpp"
#include "normal_form/divisors/tuning.hpp"
#include "normal_form/hermite/tuning.hpp"
#include "normal_form/smith/tuning.hpp"
#include "normal_form/sublattice/tuning.hpp"
#include "ring/tuning.hpp"
#include "sparse/elimination/tuning.hpp"
#include "sparse/integer/tuning.hpp"
#include "sparse/storage/tuning.hpp"
#include "sparse/wiedemann/tuning.hpp"

// Each value is as small as its code allows and the time of the tests affords. check_cutoffs.py
// fails if a cutoff of any tuning.hpp is missing here.

namespace exalin::detail::tuning {
namespace {

// Panels and halves start on a word, so those of bits and trits cannot be narrower than 64.
void shrink_kernel_cutoffs() {
  by_layout = {{
      {0.0002, 3, 2, 128, 5, 64},
      {0.0006, 3, 2, 128, 5, 64},
      {0.01, 2, 1, 24, 5, 2},
      {0.02, 2, 1, 24, 5, 2},
      {0.06, 2, 2, 16, 3, 2},
      {0.12, 2, 2, 12, 3, 2},
      {0.25, 4, 4, 16, 2, 2},
  }};
  binary_table_size = 40;
  ternary_dot_cols = 2;
  wide_cols = 64;
  lll_lazy_mu = 1.01;

  // An instruction set's own values have gone into the table.
  Kernels& table = kernel_table().dense;
  for (std::size_t i = 0; i < by_layout.size(); ++i) {
    LayoutKernels& kernel = table.layouts[i];
    kernel.packed_rows = by_layout[i].packed_rows;
    kernel.packed_depth = by_layout[i].packed_depth;
    kernel.strassen_size = by_layout[i].strassen;
    kernel.bilinear_size = by_layout[i].bilinear;
  }
  table.of(Layout::bits).wide_packed_rows = 5;
  table.of(Layout::u64).residue_size = 30;
  table.of(Layout::words).residue_size = of(Layout::words).packed_rows;
  table.small_rank_size = 3;
}

void shrink_dense_cutoffs() {
  panels_per_slab = 1;
  look_ahead_threads = 2;
  look_ahead_slabs = 3;
  look_ahead_unit = 1;
  look_ahead_reach = 2;
  gathered_rows = 5;
  parted_size = 4;
  parted_nanoseconds = 0;
  largest_part_share = 0.8;
  part_nanoseconds = 0;
  smallest_panel = 2;
  largest_panel = 8;

  howell_panel = 64;
  howell_reduction_rows = 3;
  howell_spare_rows = 1;

  parallel_nanoseconds = 2e3;
  poll_nanoseconds = 20e3;
  band_bytes = 64;
  workspace_bytes = 4096;
  expansion_bytes = 256;
  expansion_rows = 5;
  prepared_combinations = 9;
  prepared_bytes = 4096;
  prepared_rows = 3;

  tiny_inverse_size = 2;
  small_binary_size = 3;

  task_bytes = 1024;
  kronecker_narrow_width = 3;
  kronecker_flat_entries = 4;
}

void shrink_module_cutoffs() {
  narrow_spin = 3;
  spin_patience = 1;
  largest_spin_batch = 5;
  smallest_spin_batch = 2;
  chain_reduction = 2;
  triangular_search_size = 9;
  pivot_slack = 1;
}

void shrink_integer_cutoffs() {
  related_powers = 2;
  krylov_primes = 2;
  krylov_bytes = 1024;
  unreduced_bits = 64;
  berkowitz_weight = 100;
  word_krylov_weight = 4;
  nullity_proof_degree = 2;
  word_matrix_size = 2;
  fraction_free_profile_size = 1;
  cofactor_determinant_size = 2;
  cofactor_adjugate_size = 1;
  fraction_free_weight = 30;
  long_entry_bits = 100;
  fraction_free_task_nanoseconds = 1e3;
  lifting_setup_nanoseconds = 6e3;
  scaling_search_share = 100;
  short_search_nanoseconds = 1e4;
  short_solution_bits = 24;
  plain_relation_size = 5;
  short_solution_probes = 2;
  content_elimination_share = 0.5;
  inverse_weight = 0.05;

  direct_right_sides = 1;
  lifted_rows = 3;
  long_step_bits = 100;
  unscaled_digits = 1;
  shared_nanoseconds = 1e3;
  request_nanoseconds = 1e4;
  thin_digit_product_nanoseconds = 0.01;

  fast_power_of_two = 4;
  lifting_overhead_columns = 1;
  lifting_kept_matrices = 1;

  digit_product_nanoseconds = 0.005;
  digit_move_nanoseconds = 0.1;
  integer_product_nanoseconds = 4;
  word_product_nanoseconds = 0.3;
  digit_setup_nanoseconds = 10;
  split_product_size = 3;
  paired_product_bits = 64;
  digit_task_rows = 6;
  digit_task_bytes = 1024;
  residue_batch = 7;
  horner_words = 2;

  least_searched_size = 2;
  least_combined_size = 4;
  trial_combinations = 1;

  integer_task_entries = 256;
  shared_gcd_bits = 20;

  digit_task_size = 256;
  least_worthwhile_prime = 5700;
  flat_remainder_primes = 3;
}

void shrink_lattice_cutoffs() {
  smallest_tree_batch = 8;
  largest_tree_batch = 16;
  tree_doubles = 1024;
  tree_round_entries = 4096;
  tree_round_vectors = 5;
  largest_tallied_norm = 3;

  lll_leading_bits = 70;
  lll_small_rows = 2;
  lll_block_rows = 16;
  lll_large_block_rows = 32;
  lll_large_rows = 50;
  lll_single_block_rows = 16;
  lll_parallel_rows = 20;
  lll_planned_loss = 30;
  lll_greatest_loss = 40;
  lll_rough_delta = 0.6;
  lll_most_rough_rows = 12;
  lll_parts = 2;
  lll_least_part_bits = 32;
  cholesky_most_digits = 2;
  cholesky_group_rows = 2;
  lll_exact_rows = 2;
  lll_exact_bits = 6;
  modular_gram_schmidt_rows = 4;
  modular_gram_schmidt_bits = 300;
  lll_window_rows = 16;
  lll_batch_rows = 3;
  lll_pass_nanoseconds = 0.01;
  lll_bit_nanoseconds = 0.1;
}

void shrink_normal_form_cutoffs() {
  unsplit_smith_size = 2;
  unsplit_smith_bits = 8;
  eliminations_per_prime = 20;
  modulus_bits_per_elimination = 1;
  solution_bits_per_elimination = 5000;
  euclid_rest_share = 0.95;
  sampled_rows_per_column = 2;
  local_content_bits = 1;
  longest_local_modulus = 70;

  excess_bits_per_row = 0.01;
  inverse_cost_in_determinants = 1;
  known_determinant_share = 0.5;
  few_free_columns = 1;
  entry_move_cost = 1;
  division_leaf_pivots = 1;
  division_rows = 3;
  reduction_rows = 3;
  reduction_work_per_term = 1;
  reduction_quotient_bits = 8;
  euclid_base_work = 20;
  euclid_work_per_entry = 1;
  euclid_forecast_cols = 2;
  euclid_rounds = 2;
  euclid_growth_bits = 1;
  euclid_least_share = 0.3;
  howell_base_bits = 4;
  howell_bits_per_congruence = 1;
  congruence_task_work = 64;
  thin_rows_per_column = 3;
  small_system_size = 2;
  small_system_bits = 64;
  small_system_sides = 2;
  rows_for_minors = 1;

  unmixed_smith_bits = 3;
  preconditioned_bits = 6;
  conditioning_rounds = 2;
  spare_generators = 1;

  solved_members = 1;
  generators_per_members = 5;
  size_reduced_rows = 2;
}

void shrink_sparse_cutoffs() {
  least_pivot_share = 0.05;
  any_pivot_core_share = 0.9;
  small_core_columns = 1;
  core_digit_bits = 60;
  cheap_complement_products = 8;
  spare_core_lines = 1;
  howell_modulus_bits = 12;
  useful_bound_share = 2;
  large_block_share = 0.2;
  euclid_cost_growth = 1.05;
  ordered_euclid_work = 5;
  local_entry_time = 1;
  local_pivot_share = 0.1;
  wide_core_share = 0.02;
  residue_entry_cost = 3;
  unfiltered_prime_bits = 2;
  first_local_bits = 1;
  local_rank_deficit = 8;
  hermite_kept_columns = 1;

  patient_row_length = 2;
  sign_share = 0.5;
  rational_dense_cells = 16;
  trial_columns = 8;
  trial_stride = 3;
  stored_entry_products = 2;
  fill_sample_rows = 4;
  second_search_panels = 0;
  second_search_share = 0.8;
  general_lanes = 64;
  general_lanes_per_term_time = 1;
  steps_at_once = 7;
  coefficient_pool = 8;
  smallest_sample = 3;
  largest_sample = 256;
  spare_vectors = 8;
  first_sweep_batch = 1;
  sweep_batch = 3;
  sweep_dense_length = 4;
  sweep_dense_share = 0.02;
  sweep_growth_words = 1;
  word_term_time = 4;
  general_term_time = 20;
  filled_entry_time = 10;
  least_race_share = 0.02;
  most_race_share = 0.25;
  pivot_route_time = 100;
  form_cell_time = 10;
  full_block_length = 4;
  residue_time = 5;
  spare_fraction_bits = 0;

  sparse_poll_entries = 16;
  sparse_task_rows = 8;
  small_dense_cells = 4;
  dense_density = 0.2;
  sparse_product_time = 4;
  lane_term_time = 1;
  lane_setup_time = 5;
  dense_pivot_time = 100;
  dense_byte_time = 2;
  dense_time_factor = 30;
  row_byte_time = 0.05;
  least_sparse_time = 10;
  dense_memory_share = 0.05;

  wiedemann_block = 64;
  wiedemann_sliced_block = 64;
}

void shrink_cluster_cutoffs() {
  widest_plain_panel = 64;
  widest_sliced_panel = 128;
  free_panel_bytes = 1e3;
  message_bytes = 100;
  panels_per_grid_col = 1;
  spare_sample_rows = 1;
}

void shrink_io_cutoffs() {
  sparse_storage_cells = 16;
  sparse_storage_density = 0.005;

  sparse_method_cells = 4;
  sparse_method_density = 0.75;
  dense_time_per_nonzero = 1;
  dense_time_per_factor_entry = 1;
}

}  // namespace
}  // namespace exalin::detail::tuning

void exalin::test::shrink_cutoffs() {
  using namespace detail::tuning;
  shrink_kernel_cutoffs();
  shrink_dense_cutoffs();
  shrink_module_cutoffs();
  shrink_integer_cutoffs();
  shrink_lattice_cutoffs();
  shrink_normal_form_cutoffs();
  shrink_sparse_cutoffs();
  shrink_cluster_cutoffs();
  shrink_io_cutoffs();
}
