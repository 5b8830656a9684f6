# Singular vectors, a row for each j: u_j along the surface, and v_j there or on the grid.
v_count = (v_end - v_first) / n
v_rows = 'every ::v_first + (i - 1) * v_count::v_first + i * v_count - 1'
# Each body has a line of its own. A vector with no `starts` is in one piece.
if (!exists('starts')) { starts = '0 1000000000' }
by_body(table, from, to) = sprintf("for [b=1:%d] '%s' every ::%d + word(starts, b)::min(%d + word(starts, b + 1) - 1, %d) ", \
                                   words(starts) - 1, table, int(from), int(from), int(to))
array peak[n]
do for [i=1:n] {
    stats 'vectors_v.csv' @v_rows using (abs(column('v'))) nooutput
    peak[i] = STATS_max
}
if (on_grid) { stats 'vectors_v.csv' every ::v_first::v_end - 1 using 'x':'y' name 'box' nooutput }
vector(letter, i) = math(letter . '_{' . name[i] . '}')
panel_title(p) = vector(p % 2 ? 'u' : 'v', (p + 1) / 2)
eval page(2 * n, 2, 2.7, 1.9, 'Singular vectors, ' . plain(subject))
do for [i=1:n] {
    eval panel(along, vector('u', i))
    eval linear_x(0, 1)
    eval 'plot ' . by_body('vectors_u.csv', first[i], last[i]) . "using 'arc':'u' with lines lw 1.2 lc rgb colour(style[i])"
    if (on_grid) {
        eval panel('$x$', '$y$')
        eval field(box_min_x, box_max_x, box_min_y, box_max_y, peak[i], '')
        plot 'vectors_v.csv' @v_rows using 'x':'y':'v' with image
    } else {
        eval panel(along, vector('v', i))
        eval linear_x(0, 1)
        eval 'plot ' . by_body('vectors_v.csv', v_first + (i - 1) * v_count, v_first + i * v_count - 1) \
            . "using 'arc':'v' with lines lw 1.2 lc rgb colour(style[i])"
    }
}
eval close
