# The singular values of the first kind, and beside them those of the second. The second panel
# is the top of the first, enlarged, and keeps its curves in grey.
# Overlays spectrum.csv
stats 'spectrum.csv' using (positive('sigma_uncorrected')) name 'first' nooutput
stats 'spectrum.csv' using (positive('sigma')) name 'second' nooutput
stats 'spectrum.csv' using 'j' name 'j' nooutput
behind = 'with lines lw 0.8 lc rgb faint(3)'
eval key_series('curve')
eval key('first kind, in (b)', behind)
panel_title(p) = p == 1 ? 'first kind: uncorrected' : 'second kind: corrected'
eval page(2, 2, 2.7, 2.4, 'Singular values of ' . operator(subject))
do for [p=1:2] {
    eval panel('$j$', '$σ_j$')
    eval log_x(1, j_max + 1) . log_y(below(p == 1 ? first_min : second_min / 3), above(max(first_max, second_max) * 1.001))
    eval 'plot ' . (p == 1 ? '' : "for [i=1:n] 'spectrum.csv' @rows using 'j':(positive('sigma_uncorrected')) @behind, ") \
        . log_curves('1', 'spectrum.csv', 'j', p == 1 ? 'sigma_uncorrected' : 'sigma')
}
eval close
