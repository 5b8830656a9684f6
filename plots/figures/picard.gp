# The Picard plot. The solution is sound only while the data's coefficients fall faster than sigma.
eval page(down_for(n), across_for(n), n == 1 ? 4.6 : 2.7, n == 1 ? 3 : 2.1, 1)
set key enhanced width -4
set xlabel italic('j')
u_b = '|' . italic('u_j') . '^T' . italic('b') . '|'
sigma_j = 'σ_{' . italic('j') . '}'
v_f = '|' . italic('v_j') . '^T' . italic('f') . '_{ex}|'
do for [i=1:n] {
    stats [*:*][*:*] 'picard.csv' @rows using 'sigma':'solution' nooutput
    bottom = below(STATS_min_x / 1e3)
    top = above(max(STATS_max_x, STATS_max_y) * 1.3)
    size = dot * (STATS_records > 200 ? 0.35 : 0.7)
    set xrange [0:STATS_records + 1]
    eval log_y(bottom, top)
    set title (n > 1 ? letter(i) : '') . name[i] noenhanced
    eval "plot 'picard.csv' @rows using 'j':'sigma' with lines lw 1.5 lc rgb 'black' title sigma_j" \
        . ", '' @rows using 'j':(positive('data')) with points pt 7 ps size lc rgb colours[5] title u_b" \
        . ", '' @rows using 'j':(positive('solution')) with points pt 6 ps size lc rgb colours[10] title u_b . ' / ' . sigma_j" \
        . also(has_exact, "'' @rows using 'j':(positive('exact')) with points pt 2 ps size lc rgb grey title v_f")
    unset key
}
eval close
