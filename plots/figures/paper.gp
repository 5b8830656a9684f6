# Our curves under the published points. Each panel's series are ours and the published ones for
# each kernel in turn, and then the exact solution. One that is absent has no name.
ours(p, k) = (p - 1) * (2 * kernels + 1) + 2 * k - 1
exact(p) = p * (2 * kernels + 1)
has(i) = name[i] ne ''
shows_published = (sum [p=1:panels] has(ours(p, 1) + 1)) > 0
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
our_dash(s) = kernels > 1 ? dash(s) : 1
our_ink(s) = mono && kernels == 1 ? faint(s) : colour(s)
do for [i=1:2 * kernels:2] {
    eval key(kernels > 1 ? plain(name[i]) : 'ibspec', kernels == 1 ? 'with lines lc rgb our_ink(3)' \
             : shows_published ? curve_pen(style[i]) : sprintf('with lines lw 1.2 dt dash(%d) lc rgb colour(%d)', style[i], style[i]))
}
if (has(exact(1))) { eval key('exact', guide) }
if (shows_published) { eval key('published', 'with points pt 6 ps dot lc rgb colour(3)') }
panel_title(p) = value('title_' . p)
heading = exists('subject') ? plain(subject) : ''
eval axis == 2 ? page(panels, panels, panels < 3 ? 2.9 : 1.9, 2.4, heading) : page(panels, 2, 2.9, 1.8, heading)
do for [p=1:panels] {
    eval panel(word('$θ/2π$ $t$ $h$', axis + 1), axis < 2 ? math(symbol) : symbol)
    margin = 0.06 * (high[p] - low[p])
    eval axis == 2 ? first_order(x_low, x_high, low[p], high[p], slope[p]) \
        : linear_x(0, axis == 0 ? 1 : x_high) . linear_y(low[p] - margin, high[p] + margin)
    eval "plot for [i=ours(p, 1):exact(p) - 1:2] 'curves.csv' @rows using 'x':'y' with lines lw (axis ? 1.2 : 0.7) " \
        . "dt our_dash(style[i]) lc rgb our_ink(style[i])" \
        . also(has(exact(p)), "for [i=exact(p):exact(p)] '' @rows using 'x':'y' @guide") \
        . also(has(ours(p, 1) + 1), "for [i=ours(p, 1) + 1:exact(p) - 1:2] 'curves.csv' @rows using 'x':'y' with points " \
               . "pt marker(style[i]) ps dot lc rgb colour(kernels > 1 ? style[i] : 3)")
}
eval close
