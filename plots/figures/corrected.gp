# The singular values of the first kind, and beside them those of the second, on the same axes.
# Overlays spectrum.csv
stats 'spectrum.csv' using (positive('sigma_uncorrected')) name 'first' nooutput
stats 'spectrum.csv' using (positive('sigma')) name 'second' nooutput
stats 'spectrum.csv' using 'j' name 'j' nooutput
eval key_series('curve')
panel_title(p) = p == 1 ? 'first kind: uncorrected' : 'second kind: corrected'
eval page(2, 2, 2.7, 2.4, 'The correction in ' . operator(subject))
do for [p=1:2] {
    eval panel('$j$', '$σ_j$')
    eval log_x(1, j_max + 1) . log_y(below(min(first_min, second_min)), above(max(first_max, second_max) * 1.001))
    eval 'plot ' . log_curves('1', 'spectrum.csv', 'j', p == 1 ? 'sigma_uncorrected' : 'sigma')
}
eval close
