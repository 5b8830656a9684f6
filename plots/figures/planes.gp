# The singular vectors v_j that are fields on a 3-D grid, each on one plane of z.
stats 'vectors_v.csv' every ::first[1]::last[1] using 'x':'y' name 'box' nooutput
panel_title(p) = sprintf('$v_{%s}$ at $z = %.4g$', name[p], abs(plane_z[p]) < 1e-9 * (box_max_x - box_min_x) ? 0 : plane_z[p])
eval page(n, n == 2 || n == 4 ? 2 : 3, 2.5, 1.9, 'Singular vectors, ' . plain(subject))
do for [i=1:n] {
    eval panel('$x$', '$y$')
    stats 'vectors_v.csv' @rows using (abs(column('v'))) nooutput
    eval field(box_min_x, box_max_x, box_min_y, box_max_y, STATS_max, '')
    plot 'vectors_v.csv' @rows using 'x':'y':'v' with image
}
eval close
