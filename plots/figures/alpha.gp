# Coefficients of the exact, computed and filtered source with their envelopes, a panel a kernel.
# Overlays spectrum.csv
array low[n]
array high[n]
array count[n]
do for [i=1:n] {
    stats 'spectrum.csv' @rows using (positive(has_exact ? 'envelope_exact' : 'envelope')) nooutput
    low[i] = STATS_min
    high[i] = STATS_max
    stats 'spectrum.csv' @rows using (positive('envelope')) nooutput
    low[i] = below(max(min(low[i], STATS_min) / 100, 1e-18 * high[i]))
    high[i] = above(max(high[i], STATS_max) * 1.001)
    count[i] = last[i] - first[i] + 1
}
if (has_exact) { eval key('exact', 'with linespoints pt 2 ps dot lw 1.2 lc rgb grey') }
eval key('computed', 'with linespoints pt 6 ps dot lw 1.3 dt (2,3) lc rgb colour(3)')
if (has_filter) { eval key('filtered', 'with linespoints pt 7 ps dot lw 1.5 lc rgb colour(3)') }
eval key('round-off', swatch)
panel_title(p) = plain(name[p])
eval page_of(n, 'Coefficients in the basis of ' . plain(subject))
do for [i=1:n] {
    s = style[i]
    size = dot * (count[i] > 600 ? 0.3 : 0.55)
    eval panel('$j$', '$α_j$')
    eval linear_x(0, count[i] + 1) . log_y(low[i], high[i])
    eval "plot 'spectrum.csv' @rows using 'j':(max(low[i], column('alpha_floor'))) @shade" \
        . ", '' @rows using 'j':(positive('alpha')) with points pt open_marker(s) ps size lc rgb faint(s)" \
        . also(has_filter, "'' @rows using 'j':(positive('alpha_filtered')) with points pt full_marker(s) ps size lc rgb faint(s)") \
        . also(has_exact, "'' @rows using 'j':(positive('alpha_exact')) with points pt 2 ps size lc rgb faint(3)") \
        . also(has_exact, "'' @rows using 'j':(positive('envelope_exact')) with lines lw 1.2 lc rgb grey") \
        . ", '' @rows using 'j':(positive('envelope')) with lines lw 1.3 dt (2,3) lc rgb colour(s)" \
        . also(has_filter, "'' @rows using 'j':(positive('envelope_filtered')) with lines lw 1.5 lc rgb colour(s)")
}
eval close
