# Our curves under the published points. Each panel's series are ours and the published ones for
# each kernel in turn, and then the exact solution. One that is absent has no name.
ours(p, k) = (p - 1) * (2 * kernels + 1) + 2 * k - 1
exact(p) = p * (2 * kernels + 1)
has(i) = name[i] ne ''
shows_published = sum [p=1:panels] has(ours(p, 1) + 1)
array low[panels]
array high[panels]
array slope[panels]
x_low = 1e300
x_high = 0
do for [p=1:panels] {
    low[p] = slope[p] = 1e300
    high[p] = -1e300
    do for [i=ours(p, 1):exact(p)] { if (has(i)) {
        stats 'curves.csv' @rows using 'x':(axis != 1 || column('x') > 0.1 ? column('y') : NaN) nooutput
        low[p] = min(low[p], STATS_min_y)
        high[p] = max(high[p], STATS_max_y)
        x_low = min(x_low, STATS_min_x)
        x_high = max(x_high, STATS_max_x)
        if (axis == 2) { stats 'curves.csv' @rows using (column('y') / column('x')) nooutput; slope[p] = min(slope[p], STATS_min) }
    } }
}
lines = kernels > 1 ? 2 : 1
if (axis == 2) {
    eval page(1, panels, panels < 3 ? 2.9 : 1.9, 2.4, lines)
    eval spacing_axis(x_low, x_high, panels < 3 ? 4 : 3)
} else {
    eval page((panels + 1) / 2, 2, 2.9, 1.8, lines)
    set xrange [0:axis == 0 ? 1 : x_high]
    set xtics 0, axis == 0 ? 0.25 : 1
    set xlabel (axis == 0 ? 'θ / 2π' : italic('t'))
}
do for [p=1:panels] {
    set title letter(p) . value('title_' . p)
    set ylabel (axis < 2 ? italic(symbol) : p == 1 ? symbol : '')
    guide(h) = 0.5 * slope[p] * h
    if (axis == 2) {
        eval log_y(below(guide(x_low)), above(max(high[p], guide(x_high))))
        set arrow 1 from x_low, guide(x_low) to x_high, guide(x_high) nohead dt (4,3) lc rgb grey
    } else {
        set yrange [low[p] - 0.06 * (high[p] - low[p]):high[p] + 0.06 * (high[p] - low[p])]
        set ytics tic_step(high[p] - low[p])
    }
    eval "plot for [i=ours(p, 1):exact(p) - 1:2] 'curves.csv' @rows using 'x':'y' with lines lw (axis ? 1.2 : 0.7) " \
        . "lc rgb colour(style[i]) title (kernels > 1 ? name[i] : 'ibspec')" \
        . also(has(exact(p)), "for [i=exact(p):exact(p)] '' @rows using 'x':'y' with lines lw 1.4 dt (4,3) lc rgb '#909090' title 'exact'") \
        . also(axis == 2, "keyentry with lines dt (4,3) lc rgb grey title 'first order'") \
        . also(has(ours(p, 1) + 1), "for [i=ours(p, 1) + 1:exact(p) - 1:2] 'curves.csv' @rows using 'x':'y' with points " \
               . "pt open_marker(style[i]) ps dot lc rgb (kernels > 1 ? colour(style[i]) : '#000000') notitle") \
        . also(shows_published, "keyentry with points pt 6 ps dot lc rgb '#000000' title 'published'")
    unset key
}
eval close
