# Force coefficients against time, a line for each kernel and body; and the power, if bodies move. The
# impulsive start is left off the scale, and a long history is thinned. A kick's time is shaded.
# Overlays forces.csv exact kick_end
columns = exists('moves') ? 'cd cl cm power' : streams ? 'cd cl' : 'cm'
symbol(c) = c eq 'cd' ? '$C_D$' : c eq 'cl' ? '$C_L$' : c eq 'cm' ? '$C_M$' : 'power coefficient'
meaning(c) = c eq 'cd' ? (streams ? 'drag' : 'force along $x$') : c eq 'cl' ? (streams ? 'lift' : 'force along $y$') \
    : c eq 'cm' ? 'moment' : 'power, given to the fluid'
stride(i) = bodies * ((last[i] - first[i]) / bodies / 1500 + 1)
body_rows = 'every stride(i)::first[i] + b::last[i]'
panels = words(columns)
known = exact == exact
t_max = 0
do for [i=1:n] {
    stats 'forces.csv' every ::last[i]::last[i] using 't' nooutput
    t_max = max(t_max, STATS_max)
}
array low[panels]
array high[panels]
do for [p=1:panels] {
    low[p] = 1e300
    high[p] = -1e300
    do for [i=1:n] { do for [b=0:bodies - 1] {
        stats 'forces.csv' @body_rows using (column('t') >= 0.04 * t_max ? column(word(columns, p)) : NaN) nooutput
        low[p] = min(low[p], STATS_min)
        high[p] = max(high[p], STATS_max)
    } }
}
look(i, b) = style[i] + 60 * b * (1 + variant_of(style[n]))
do for [i=1:n] { do for [b=0:bodies - 1] {
    eval key(plain(name[i]) . (bodies > 1 ? ', body ' . b : ''), line_pen(look(i, b)))
} }
if (known) { eval key('exact', guide) }
if (kick_end > 0) { eval key('kick', swatch) }
panel_title(p) = panels > 1 ? meaning(word(columns, p)) : ''
eval panels > 2 ? page(panels, 2, 2.9, 1.7, 'Forces') : page(panels, 1, 5.4, streams ? 1.7 : 2.8, streams ? 'Forces' : 'Moment')
largest = 0
do for [p=1:panels] { largest = max(largest, max(abs(high[p]), abs(low[p]))) }
do for [p=1:panels] {
    margin = max(0.08 * (high[p] - low[p]), 1e-3 * largest + 1e-12)
    eval panel('$t$', symbol(word(columns, p)))
    eval linear_x(0, t_max) . linear_y(low[p] - margin, high[p] + margin)
    if (kick_end > 0) {
        set object 1 rectangle from 0, graph 0 to min(kick_end, t_max), graph 1 behind fill solid noborder fc rgb pale
    }
    eval "plot for [i=1:n] for [b=0:bodies - 1] 'forces.csv' @body_rows using 't':word(columns, p) " \
        . pen_of('look(i, b)', 'mono') . ' pointnumber 7 + i % 3' . also(known && word(columns, p) eq 'cm', "'exact.csv' using 't':'cm' smooth unique @guide")
}
eval close
