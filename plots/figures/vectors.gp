# Singular vectors, a row for each j: u_j along the surface, and v_j there or on the grid.
v_count = (v_end - v_first) / n
v_rows = 'every ::v_first + (i - 1) * v_count::v_first + i * v_count - 1'
array peak[n]
do for [i=1:n] {
    stats 'vectors_v.csv' @v_rows using (abs(column('v'))) nooutput
    peak[i] = STATS_max
}
eval page(n, 2, 2.7, 1.9, 0)
unset key
set palette defined (-1 '#2166AC', -0.4 '#92C5DE', 0 'white', 0.4 '#F4A582', 1 '#B2182B')
set format cb '%.1g'
do for [i=1:n] {
    set size noratio
    set xrange [0:1]
    set autoscale y
    set xtics 0.25
    set xlabel along
    set ylabel italic('u') . '_{' . name[i] . '}'
    set title subject . ', j = ' . name[i] noenhanced
    plot 'vectors_u.csv' @rows using 'arc':'u' with lines lw 1.2 lc rgb colour(style[i])
    if (on_grid) {
        set size ratio -1
        set autoscale xfix
        set autoscale yfix
        set autoscale x
        set xtics autofreq
        set xlabel italic('x')
        set ylabel italic('y')
        set title italic('v') . '_{' . name[i] . '}' enhanced
        set cbrange [-peak[i]:peak[i]]
        set cbtics (-peak[i], 0, peak[i])
        set autoscale fix
        plot 'vectors_v.csv' @v_rows using 'x':'y':'v' with image
        set autoscale noextend
    } else {
        set ylabel italic('v') . '_{' . name[i] . '}'
        plot 'vectors_v.csv' @v_rows using 'arc':'v' with lines lw 1.2 lc rgb colour(style[i])
    }
}
eval close
