# The stress along the surface, a row for each kernel and method. The normal stress is drawn without
# its gauge.
# Overlays methods.csv
stress(part) = part == 1 ? column('ft') : column('fn') - column('gauge')
panel_title(p) = plain(name[(p + 1) / 2])
eval page(2 * n, 2, 2.7, 1.3, 'Surface stress by each method')
do for [i=1:n] { do for [part=1:2] {
    eval count_bodies('methods.csv')
    eval panel(along, part == 1 ? 'tangential stress' : 'normal stress − mean')
    stats 'methods.csv' @rows using (stress(part)) nooutput
    eval linear_x(0, 1) . padded_y(STATS_min, STATS_max)
    plot for [b=0:last_body] 'methods.csv' @rows using 'arc':(on_body(stress(part))) with lines lw 1.1 lc rgb colour(style[i])
} }
eval close
