# Singular values, over their estimated error.
stats 'spectrum.csv' using (positive('sigma')) name 'sigma' nooutput
stats 'spectrum.csv' using 'sigma_error' name 'error' nooutput
floor_shows = error_max > 1e-2 * sigma_min
stats 'spectrum.csv' using 'j' name 'j' nooutput
eval page(1, 2, 2.7, 2.4, lines_for(n + 1, 5))
eval log_y(below(sigma_min), above(sigma_max * 1.001))
set xlabel italic('j')
set ylabel 'σ_{' . italic('j') . '}'
curves = "for [i=1:n] 'spectrum.csv' @rows using 'j':(positive('sigma')) with linespoints lw 1.2 " \
    . "pointnumber (j_max > 40 ? 9 : j_max) pt open_marker(style[i]) ps dot lc rgb colour(style[i]) title name[i]"
noise = !floor_shows ? '' : "for [i=1:n] 'spectrum.csv' @rows using 'j':'sigma_error' with filledcurves x1 " \
    . "lc rgb pale title (i == 1 ? 'round-off' : ''), "
set title '(a) ' . subject noenhanced
set xrange [0:j_max + 1]
eval 'plot ' . noise . curves

unset key
set title '(b) on logarithmic axes'
eval log_axis('x', 1, j_max + 1, 5)
eval 'plot ' . noise . curves
eval close
