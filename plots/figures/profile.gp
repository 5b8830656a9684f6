# A user's columns before and after the filter, a panel for each.
eval page(down_for(n), across_for(n), n == 1 ? 4.4 : 2.7, n == 1 ? 2.6 : 1.7, 1)
set offsets 0, 0, graph 0.06, graph 0.06
set xlabel 'point number'
do for [i=1:n] {
    set xrange [0:last[i] - first[i]]
    set xtics max(1, tic_step((last[i] - first[i]) * (n == 1 ? 0.6 : 1)))
    set title (n > 1 ? letter(i) : '') . moment noenhanced
    set ylabel name[i] noenhanced
    plot 'profile.csv' @rows using 'k':'raw' with lines lw 0.7 lc rgb '#A0A0A0' title 'raw', \
         '' @rows using 'k':'filtered' with lines lw 1.3 lc rgb colour(style[i]) title 'filtered, ' . kernel
    unset key
}
eval close
