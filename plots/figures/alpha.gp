# Coefficients of the exact, computed and filtered source with their envelopes, a panel a kernel.
array low[n]
array high[n]
array count[n]
do for [i=1:n] {
    stats 'spectrum.csv' @rows using (positive(has_exact ? 'envelope_exact' : 'envelope')) nooutput
    low[i] = STATS_min
    high[i] = STATS_max
    stats 'spectrum.csv' @rows using (positive('envelope')) nooutput
    low[i] = below(max(min(low[i], STATS_min) / 100, 1e-18 * high[i]))
    high[i] = above(max(high[i], STATS_max) * 1.001)
    count[i] = last[i] - first[i] + 1
}
eval page(down_for(n), across_for(n), n == 1 ? 4.6 : 2.7, n == 1 ? 3 : 2, 1)
set key enhanced
set xlabel italic('j')
set ylabel 'α_{' . italic('j') . '}'
do for [i=1:n] {
    s = style[i]
    size = dot * (count[i] > 600 ? 0.3 : 0.55)
    set title (n > 1 ? letter(i) : '') . name[i] . ': ' . subject noenhanced
    set xrange [0:count[i] + 1]
    eval log_y(low[i], high[i])
    eval "plot 'spectrum.csv' @rows using 'j':(max(low[i], column('alpha_floor'))) with filledcurves x1 lc rgb pale notitle" \
        . ", '' @rows using 'j':(positive('alpha')) with points pt open_marker(s) ps size lc rgb faint(s) notitle" \
        . also(has_filter, "'' @rows using 'j':(positive('alpha_filtered')) with points pt full_marker(s) ps size lc rgb faint(s) notitle") \
        . also(has_exact, "'' @rows using 'j':(positive('alpha_exact')) with points pt 2 ps size lc rgb '#60707070' notitle") \
        . also(has_exact, "'' @rows using 'j':(positive('envelope_exact')) with lines lw 1.2 lc rgb grey notitle") \
        . ", '' @rows using 'j':(positive('envelope')) with lines lw 1.3 dt (2,3) lc rgb colour(s) notitle" \
        . also(has_filter, "'' @rows using 'j':(positive('envelope_filtered')) with lines lw 1.5 lc rgb colour(s) notitle") \
        . also(has_exact, "keyentry with linespoints pt 2 ps dot lw 1.2 lc rgb grey title 'exact'") \
        . ", keyentry with linespoints pt 6 ps dot lw 1.3 dt (2,3) lc rgb 'black' title 'computed'" \
        . also(has_filter, "keyentry with linespoints pt 7 ps dot lw 1.5 lc rgb 'black' title 'filtered'") \
        . ", keyentry with boxes fill solid noborder lc rgb pale title 'round-off'"
    unset key
}
eval close
