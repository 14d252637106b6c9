! Asks for texts of different lengths in several threads at once, and counts the wrong ones.
program threads
  use thermophy
  implicit none
  character(80) :: names(thermophy_species), messages(0:5)
  integer :: n, k, wrong

  do k = 1, thermophy_species
    names(k) = thermophy_species_name(k) // "|"
  end do
  do k = 0, 5
    messages(k) = thermophy_status_message(k) // "|"
  end do
  wrong = 0
  !$omp parallel do private(k) reduction(+:wrong) num_threads(4)
  do n = 1, 400000
    k = mod(n, thermophy_species) + 1
    if (thermophy_species_name(k) // "|" /= names(k)) wrong = wrong + 1
    if (thermophy_status_message(mod(n, 6)) // "|" /= messages(mod(n, 6))) wrong = wrong + 1
  end do
  print '(i0, 1x, a)', wrong, trim(names(1))
end program
