# The error of each method against the grid spacing, a panel for each kernel.
kernels = n / methods
stats 'errors.csv' using 'h' name 'h' nooutput
stats 'errors.csv' using (positive('err_f')) name 'error' nooutput
stats 'errors.csv' using (positive('err_f') / column('h')) name 'slope' nooutput
guide(h) = 0.5 * slope_min * h
look(m) = (m * 11 + 43) % 60
eval page(down_for(kernels), across_for(kernels), kernels == 1 ? 4.4 : 2.7, kernels == 1 ? 3 : 2.2, lines_for(methods + 1, kernels == 1 ? 3 : 4))
eval spacing_axis(h_min, h_max, 4)
eval log_y(below(guide(h_min)), above(error_max))
set ylabel 'relative error of ' . italic('f')
do for [k=1:kernels] {
    set title (kernels > 1 ? letter(k) : '') . value('kernel_' . k) noenhanced
    base = (k - 1) * methods
    set arrow 1 from h_min, guide(h_min) to h_max, guide(h_max) nohead dt (4,3) lc rgb grey
    plot for [m=1:methods] 'errors.csv' every methods::first[base + m]::last[base + m] \
             using 'h':(positive('err_f')) smooth unique with linespoints lw 1.1 \
             pt full_marker(look(m)) ps 0.8 * dot lc rgb colour(look(m)) title name[base + m], \
         keyentry with lines dt (4,3) lc rgb grey title 'first order'
    unset key
}
eval close
