# Singular values, over their estimated error.
# Overlays spectrum.csv
stats 'spectrum.csv' using (positive('sigma')) name 'sigma' nooutput
stats 'spectrum.csv' using 'sigma_error' name 'error' nooutput
floor_shows = error_max > 1e-2 * sigma_min
stats 'spectrum.csv' using 'j' name 'j' nooutput
eval key_series('curve')
if (floor_shows) { eval key('round-off', swatch) }
panel_title(p) = p == 1 ? 'against $j$' : 'on logarithmic axes'
eval page(2, 2, 2.7, 2.4, 'Singular values of ' . operator(subject))
noise = !floor_shows ? '' : "for [i=1:n] 'spectrum.csv' @rows using 'j':'sigma_error' @shade, "
do for [p=1:2] {
    eval panel('$j$', '$σ_j$')
    eval (p == 1 ? linear_x(0, j_max + 1) : log_x(1, j_max + 1)) . log_y(below(sigma_min), above(sigma_max * 1.001))
    eval 'plot ' . noise . (p == 1 ? "for [i=1:n] 'spectrum.csv' @rows using 'j':(positive('sigma')) @curve" \
                                   : log_curves('1', 'spectrum.csv', 'j', 'sigma'))
}
eval close
