# The vorticity, as far as it reaches, and a closer view if the bodies are then small. Series i is a
# body's rows of stress.csv, and its style is 1 if it is closed. The colours saturate well below the
# peak at the wall, so that the wake shows.
near = exists('has_near') ? 'vorticity_near.csv' : 'vorticity.csv'
stats 'vorticity.csv' using 'x':'y' name 'box' nooutput
stats 'stress.csv' every ::first[1]::last[n] using 'x':'y' name 'solid' nooutput
size = max(solid_max_x - solid_min_x, solid_max_y - solid_min_y)
stats 'vorticity.csv' using (abs(column('vorticity'))) nooutput
visible = 0.1 * sqrt(STATS_sumsq / STATS_records)
stats 'vorticity.csv' using (abs(column('vorticity')) >= visible ? column('x') : NaN):'y' name 'wake' nooutput
left = max(box_min_x, min(wake_min_x, solid_min_x) - 0.3 * size)
right = min(box_max_x, max(wake_max_x, solid_max_x) + 0.3 * size)
bottom = max(box_min_y, min(wake_min_y, solid_min_y) - 0.3 * size)
top = min(box_max_y, max(wake_max_y, solid_max_y) + 0.3 * size)
views = right - left > 4 * size ? 2 : 1

aspect = 1. * (top - bottom) / (right - left)
width = min(5.2, 3.2 / aspect)
if (!exists('filled')) { filled = streams } # as an earlier release called it
solids = ''
do for [i=1:n] {
    solids = solids . also(style[i] && filled, sprintf("for [i=%d:%d] 'stress.csv' @rows using 'x':'y' ", i, i) \
                           . "with filledcurves closed fc rgb pale fs solid noborder")
}
page_to_scale = 1
panel_title(p) = views == 1 ? '' : p == 1 ? 'the wake' : 'near the body'
eval page(views, 1, width + bar_room - page_edge, width * aspect, 'Vorticity, ' . plain(subject))
do for [view=1:views] {
    table = view == 1 ? 'vorticity.csv' : near
    eval panel('$x$', '$y$')
    if (view == 2) {
        stats table using 'x':'y' name 'box' nooutput
        left = max(box_min_x, solid_min_x - 0.25 * size)
        right = min(box_max_x, solid_max_x + size)
        bottom = max(box_min_y, solid_min_y - 0.25 * size)
        top = min(box_max_y, solid_max_y + 0.25 * size)
    }
    stats table using (column('x') < left || column('x') > right || column('y') < bottom || column('y') > top \
                       ? NaN : abs(column('vorticity'))) nooutput
    peak = round_down(max(min(STATS_max, (filled ? 3 : 5) * sqrt(STATS_sumsq / STATS_records)), 1e-12))
    eval field(left, right, bottom, top, peak, '$ω$')
    eval "plot table using 'x':'y':'vorticity' with image" . solids \
        . ", for [i=1:n] 'stress.csv' @rows using 'x':'y' with lines lw 1 lc rgb colour(3)" \
        . ", for [i=1:n] 'stress.csv' every max(last[i] - first[i], 1)::first[i]::last[i] using 'x':(style[i] ? column('y') : NaN) with lines lw 1 lc rgb colour(3)"
}
eval close
