# The outlines as read, and the points sampled on them, over the grid if its lines can be told apart.
stats 'outline.csv' using 'x':'y' name 'box' nooutput
size = max(box_max_x - box_min_x, box_max_y - box_min_y)
half_x = max((box_max_x - box_min_x) / 2, 0.3 * size) + 0.06 * size
half_y = max((box_max_y - box_min_y) / 2, 0.1 * size) + 0.06 * size
left = (box_min_x + box_max_x) / 2 - half_x
bottom = (box_min_y + box_max_y) / 2 - half_y
width = min(5.6, 4.2 * half_x / half_y)
eval key(exists('smoothed') ? 'smoothed outline' : 'outline as read', 'with lines lw 1 lc rgb colour(3)')
eval key('surface points', 'with points pt 7 ps 0.5 * dot lc rgb colour(0)')
eval key('first point', 'with points pt 6 ps 1.5 * dot lc rgb colour(1)')
body = ''
page_to_scale = 1
eval page(1, 1, width, width * half_y / half_x, plain(subject))
eval panel('$x$', '$y$')
eval to_scale(left, left + 2 * half_x, bottom, bottom + 2 * half_y)
if (h * panel_w / (2 * half_x) > 0.02) {
    do for [i=0:floor(2 * half_x / h)] {
        at = (ceil(left / h) + i) * h
        if (at < left + 2 * half_x) { set arrow from at, graph 0 to at, graph 1 nohead back lw 0.5 lc rgb pale }
    }
    do for [i=0:floor(2 * half_y / h)] {
        at = (ceil(bottom / h) + i) * h
        if (at < bottom + 2 * half_y) { set arrow from graph 0, first at to graph 1, first at nohead back lw 0.5 lc rgb pale }
    }
}
stride(i) = (last[i] - first[i]) / 5000 + 1
plot for [i=1:n] 'outline.csv' every stride(i)::first[i]::last[i] using 'x':'y' with lines lw 1 lc rgb colour(3), \
     'points.csv' using 'x':'y' with points pt 7 ps 0.5 * dot lc rgb colour(0), \
     '' using (column('k') == 0 ? column('x') : NaN):'y' with points pt 6 ps 1.5 * dot lc rgb colour(1)
eval close
