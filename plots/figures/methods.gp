# The error of each method against the grid spacing, a panel for each kernel.
# Overlays errors.csv
in_2_norm = exists('error_norm') ? error_norm eq '2' : 0
error = in_2_norm ? 'err_f2' : 'err_f'
kernels = n / methods / runs
stats 'errors.csv' using 'h' name 'h' nooutput
stats 'errors.csv' using (positive(error)):(positive(error) / column('h')) name 'error' nooutput
series(r, k, m) = (r * kernels + k - 1) * methods + m
look(r, m) = (m * 11 + 43) % 60 + 60 * r
do for [r=0:runs - 1] { do for [m=1:methods] { eval key(plain(name[series(r, 1, m)]), curve_pen(look(r, m))) } }
panel_title(p) = plain(value('kernel_' . p))
eval page_of(kernels, 'Convergence of the methods')
do for [k=1:kernels] {
    eval panel('$h$', in_2_norm ? '2-norm error of $f$' : 'relative error of $f$')
    eval first_order(h_min, h_max, error_min_x, error_max_x, error_min_y)
    eval "plot for [r=0:runs - 1] for [m=1:methods] 'errors.csv' every methods::first[series(r, k, m)]::last[series(r, k, m)] " \
        . "using 'h':(positive(error)) smooth unique " . pen_of('look(r, m)', '1')
}
eval close
