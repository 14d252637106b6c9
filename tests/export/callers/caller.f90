! Prints the properties of two cells through each entry of the module, and then some refusals.
program caller
  use, intrinsic :: iso_c_binding
  use flame
  implicit none
  integer, parameter :: n = flame_species
  real(c_double) :: T(2), p(2), Y(n, 2), mu(2), k(2), D(n, 2), by_cell(2, n), soret(2, n)
  integer :: status, bad, i

  T = [400.0_c_double, 1900.0_c_double]
  p = 2.0e5_c_double
  Y = reshape([(real(i, c_double), i = 1, 2 * n)], [n, 2])
  status = flame_evaluate(2_c_size_t, T, p, Y, mu, k, D)
  print '(i0, 99es25.16)', status, mu, k, D
  status = flame_evaluate_cell(T(2), p(2), Y(:, 2), mu(1), k(1), D(:, 1))
  print '(i0, 99es25.16)', status, mu(1), k(1), D(:, 1)
  call flame_evaluate_field(T, p, transpose(Y), mu, k, by_cell, status, thermal_diffusion=soret, &
      by_mass=.false., cells_first=.true.)
  print '(i0, 99es25.16)', status, transpose(by_cell), transpose(soret)

  call flame_evaluate_field(T, p, Y, mu, k, by_cell, status)
  print '(i0)', status
  T(2) = flame_t_max + 1
  call flame_evaluate_field(T, p, Y, mu, k, D, status, bad_cell=bad)
  print '(i0, 1x, i0, 1x, a)', status, bad, flame_status_message(status)
  print '(a, 1x, f8.6, a)', flame_species_name(6), flame_molar_mass(6), flame_species_name(n + 1)
end program
