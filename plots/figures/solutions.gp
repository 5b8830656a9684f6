# Each method's solution over the exact one: a column for each kernel, and a row for each method.
kernels = n / methods
across = kernels > 1 ? kernels : across_for(methods)
down = kernels > 1 ? methods : down_for(methods)
gap_x = 0.62
gap_y = kernels > 1 ? 0.55 : 0.8
eval page(down, across, across > 2 ? 1.6 : 2.8, kernels > 1 ? 1 : 1.7, 1)
set xrange [0:1]
set xtics 0.5
set offsets 0, 0, graph 0.05, graph 0.05
do for [panel=0:n - 1] {
    i = kernels > 1 ? panel % kernels * methods + panel / kernels + 1 : panel + 1
    stats [*:*][*:*] 'solutions.csv' @rows using 'f' nooutput
    set ytics tic_step(STATS_max - STATS_min)
    set title name[i] noenhanced
    set xlabel (kernels == 1 || panel >= n - kernels ? along : '')
    set ylabel (panel % across == 0 ? italic('f') : '') offset 1.5,0
    eval "plot 'solutions.csv' @rows using 'arc':'f' with lines lw 1 lc rgb colour(style[i]) notitle" \
        . also(has_exact, "'' @rows using 'arc':'f_exact' with lines lw 1.2 dt (4,3) lc rgb '#909090' title 'exact'")
    unset key
}
eval close
