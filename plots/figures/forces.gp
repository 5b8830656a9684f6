# Force coefficients against time, a line for each kernel and body. The impulsive start is left off
# the scale, and a long history is thinned. The time during which a kick acts is shaded.
columns = streams ? 'cd cl' : 'cm'
symbol(c) = italic('C') . '_{' . (c eq 'cd' ? 'D' : c eq 'cl' ? 'L' : 'M') . '}'
stride(i) = bodies * ((last[i] - first[i]) / bodies / 1500 + 1)
body_rows = 'every stride(i)::first[i] + b::last[i]'
panels = words(columns)
known = exact == exact
stats 'forces.csv' every stride(1)::first[1]::last[1] using 't' name 't' nooutput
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
eval page(panels, 1, 5.4, streams ? 1.5 : 2.6, lines_for(n * bodies + !streams + (kick_end > 0), 3))
set xrange [0:t_max]
set xlabel italic('t')
if (kick_end > 0) {
    set object 1 rectangle from 0, graph 0 to min(kick_end, t_max), graph 1 behind fill solid noborder fc rgb pale
}
do for [p=1:panels] {
    margin = max(0.08 * (high[p] - low[p]), 1e-3 * max(abs(high[1]), abs(low[1])) + 1e-12)
    set yrange [low[p] - margin:high[p] + margin]
    set ytics tic_step(high[p] - low[p] + 2 * margin)
    set ylabel symbol(word(columns, p))
    eval "plot for [i=1:n] for [b=0:bodies - 1] 'forces.csv' @body_rows using 't':word(columns, p) " \
        . "with lines lw 1.2 dt b % 5 + 1 lc rgb colour(style[i]) title name[i] . (bodies > 1 ? ', body ' . b : '')" \
        . also(known, "'exact.csv' using 't':'cm' with lines lw 1.4 dt (4,3) lc rgb '#909090' title 'exact'") \
        . also(kick_end > 0, "keyentry with boxes fill solid noborder lc rgb pale title 'kick'")
    unset key
}
eval close
