# Each method's solution over the exact one: a column for each kernel, and a row for each method.
# Overlays solutions.csv
kernels = n / methods
across = kernels > 1 ? kernels : methods <= 4 ? 2 : 3
series(p) = kernels > 1 ? (p - 1) % kernels * methods + (p - 1) / kernels + 1 : p
gap_x = 4.4 * em
if (has_exact) { eval key('exact', guide) }
panel_title(p) = plain(name[series(p)])
eval page(n, across, across > 2 ? 1.6 : 2.8, kernels > 1 ? 1 : 1.7, 'Solutions')
do for [p=1:n] {
    i = series(p)
    last_body = exists('bodies') ? (bodies[i] > 1 ? int(bodies[i]) - 1 : 0) : 0
    eval panel(p > n - page_across ? along : '', (p - 1) % page_across ? '' : '$f$')
    stats 'solutions.csv' @rows using 'f':(column(has_exact ? 'f_exact' : 'f')) nooutput
    eval linear_x(0, 1) . padded_y(min(STATS_min_x, STATS_min_y), max(STATS_max_x, STATS_max_y))
    eval "plot for [b=0:last_body] 'solutions.csv' @rows using 'arc':(on_body(column('f'))) with lines lw 1 lc rgb colour(style[i])" \
        . also(has_exact, "for [b=0:last_body] '' @rows using 'arc':(on_body(column('f_exact'))) @guide")
}
eval close
