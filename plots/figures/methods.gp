# The error of each method against the grid spacing, a panel for each kernel.
kernels = n / methods
stats 'errors.csv' using 'h' name 'h' nooutput
stats 'errors.csv' using (positive('err_f')):(positive('err_f') / column('h')) name 'error' nooutput
look(m) = (m * 11 + 43) % 60
do for [m=1:methods] { eval key(plain(name[m]), curve_pen(look(m))) }
panel_title(p) = plain(value('kernel_' . p))
eval page_of(kernels, 'Convergence of the methods')
do for [k=1:kernels] {
    base = (k - 1) * methods
    eval panel('$h$', 'relative error of $f$')
    eval first_order(h_min, h_max, error_min_x, error_max_x, error_min_y)
    eval "plot for [m=1:methods] 'errors.csv' every methods::first[base + m]::last[base + m] " \
        . "using 'h':(positive('err_f')) smooth unique " . pen_of('look(m)', '1')
}
eval close
