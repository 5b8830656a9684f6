# The envelopes of the exact, computed and filtered source's coefficients, a panel a kernel. Faint
# dots show the single coefficients under the first of them.
# Overlays spectrum.csv
lead = has_exact ? '_exact' : ''
array low[n]
array high[n]
floor_shows = 0
do for [i=1:n] {
    stats 'spectrum.csv' @rows using (positive('envelope' . lead)) nooutput
    low[i] = STATS_min; high[i] = STATS_max
    stats 'spectrum.csv' @rows using (positive('envelope')) nooutput
    low[i] = below(max(min(low[i], STATS_min) / 3, 1e-18 * high[i]))
    high[i] = above(max(high[i], STATS_max) * 1.001)
    stats 'spectrum.csv' @rows using 'alpha_floor' nooutput
    floor_shows = floor_shows || STATS_max > low[i]
}
exact = 'with lines lw 1.6 lc rgb colour(3)'
computed = 'with lines lw 1.6 dt (7, 3) lc rgb colour(0)'
filtered = 'with lines lw 1.8 dt (1.5, 2.5) lc rgb colour(1)'
single = 'with points pt 7 ps 0.35 * dot lc rgb faint(3)'
if (has_exact) { eval key('exact', exact) }
eval key('computed', computed)
if (has_filter) { eval key('filtered', filtered) }
eval key('each ' . (has_exact ? 'exact' : 'computed') . ' $α_j$', single)
if (floor_shows) { eval key('round-off', swatch) }
panel_title(p) = plain(name[p])
eval page_of(n, 'Envelopes of $α_j$ for ' . operator(subject))
do for [i=1:n] {
    eval panel('$j$', '$α_j$')
    eval linear_x(0, last[i] - first[i] + 2) . log_y(low[i], high[i])
    eval "plot 'spectrum.csv' @rows using 'j':(max(low[i], column('alpha_floor'))) @shade" \
        . ", '' @rows using 'j':(positive('alpha' . lead)) @single" \
        . also(has_exact, "'' @rows using 'j':(positive('envelope_exact')) @exact") \
        . ", '' @rows using 'j':(positive('envelope')) @computed" \
        . also(has_filter, "'' @rows using 'j':(positive('envelope_filtered')) @filtered")
}
eval close
