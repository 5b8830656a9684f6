# The vorticity, and the bodies. Series i is a body's rows of stress.csv, and its style is 1 if it
# is closed. The colours saturate well below the peak at the wall, so that the wake shows.
stats 'vorticity.csv' using 'x':'y' name 'box' nooutput
stats 'vorticity.csv' using (abs(column('vorticity'))) nooutput
rounded(x) = below(x) * (x / below(x) >= 5 ? 5 : x / below(x) >= 3 ? 3 : x / below(x) >= 2 ? 2 : 1)
peak = rounded(max(min(STATS_max, (streams ? 3 : 5) * sqrt(STATS_sumsq / STATS_records)), 1e-12))
aspect = 1. * (box_max_y - box_min_y) / (box_max_x - box_min_x)
width = min(5.6, 3.4 / aspect)
page_to_scale = 1
eval page(1, 1, width + bar_room - page_edge, width * aspect, 'Vorticity, ' . plain(subject))
eval panel('$x$', '$y$')
eval field(box_min_x, box_max_x, box_min_y, box_max_y, peak, '$ω$')
solids = ''
do for [i=1:n] {
    solids = solids . also(style[i] && streams, sprintf("for [i=%d:%d] 'stress.csv' @rows using 'x':'y' ", i, i) \
                           . "with filledcurves closed fc rgb '#D0D0D0' fs solid border lc rgb 'black'")
}
eval "plot 'vorticity.csv' using 'x':'y':'vorticity' with image" . solids \
    . ", for [i=1:n] 'stress.csv' @rows using 'x':'y' with lines lw 1 lc rgb 'black'"
eval close
