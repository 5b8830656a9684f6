# A source along the surface over the exact one, a panel for each kernel.
eval page(down_for(n), across_for(n), n == 1 ? 4.4 : 2.7, n == 1 ? 2.6 : 1.7, 1)
set key enhanced
set xrange [0:1]
set xtics 0.25
set offsets 0, 0, graph 0.06, graph 0.06
set xlabel along
set ylabel italic(symbol)
do for [i=1:n] {
    set title (n > 1 ? letter(i) : '') . name[i] noenhanced
    plot 'source.csv' @rows using 'arc':value with lines lw (last[i] - first[i] > 600 ? 0.7 : 1.2) \
             lc rgb colour(style[i]) notitle, \
         '' @rows using 'arc':'f_exact' with lines lw 1.4 dt (4,3) lc rgb '#909090' title 'exact source'
    unset key
}
eval close
