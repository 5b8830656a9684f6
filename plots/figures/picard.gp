# The Picard plot. The solution is sound only while the data's coefficients fall faster than sigma.
# Overlays picard.csv
values = 'with lines lw 1.5 lc rgb colour(3)'
data = 'with points pt 7 ps size lc rgb (mono ? faint(4) : colour(4))'
solution = 'with points pt 6 ps size lc rgb colour(9)'
exact = 'with points pt 2 ps size lc rgb grey'
eval key('$σ_j$', values) . key('$|u_j^T b|$', data) . key('$|u_j^T b| / σ_j$', solution)
if (has_exact) { eval key('$|v_j^T f_{ex}|$', exact) }
panel_title(p) = plain(name[p])
eval page_of(n, 'Picard plot')
do for [i=1:n] {
    eval panel('$j$', '')
    stats 'picard.csv' @rows using 'sigma':'solution' nooutput
    size = dot * (STATS_records > 200 ? 0.35 : 0.7)
    eval linear_x(0, STATS_records + 1) . log_y(below(STATS_min_x / 1e3), above(max(STATS_max_x, STATS_max_y) * 1.3))
    eval "plot 'picard.csv' @rows using 'j':'sigma' @values, '' @rows using 'j':(positive('data')) @data" \
        . ", '' @rows using 'j':(positive('solution')) @solution" . also(has_exact, "'' @rows using 'j':(positive('exact')) @exact")
}
size = dot
eval close
