! Prints the fluxes of three cells in two directions, in both layouts, and then two refusals.
program caller
  use, intrinsic :: iso_c_binding, only: dp => c_double
  use thermophy
  implicit none
  integer, parameter :: n = thermophy_species
  real(dp) :: T(3), p(3), Y(n, 3), grad_Y(n, 3, 2), grad_T(3, 2), mass(n, 3, 2), heat(3, 2)
  real(dp) :: mu(6), by_cell(3, n, 1)
  integer :: status, bad, i

  T = [400, 1900, 900]
  p = 2.0e5_dp
  Y = reshape([(real(i, dp), i = 1, 3 * n)], shape(Y))
  grad_Y = reshape([(real(mod(i, 7), dp), i = 1, 6 * n)], shape(grad_Y))
  grad_T = reshape([(1000.0_dp * i, i = 1, 6)], shape(grad_T))
  call thermophy_fluxes(T, p, Y, grad_Y, mass, heat, status, grad_T, viscosity=mu(1::2))
  print '(i0, 99es25.16)', status, mass, heat, mu(1::2)
  call thermophy_fluxes(T, p, transpose(Y), reshape(transpose(grad_Y(:, :, 2)), [3, n, 1]), &
      by_cell, heat(:, 1:1), status, by_mass=.false., cells_first=.true.)
  print '(i0, 99es25.16)', status, transpose(by_cell(:, :, 1)), heat(:, 1)

  call thermophy_fluxes(T, p, Y, grad_Y, mass, heat(:, 1:1), status)
  print '(i0)', status
  grad_T(2, 2) = 1.0e200_dp
  call thermophy_fluxes(T, p, Y, grad_Y, mass, heat, status, grad_T, bad_cell=bad)
  print '(l1, 1x, i0)', status == thermophy_bad_gradient, bad
end program
