# A curve over the method's parameter, with each rule's pick. `kind` is lcurve, gcv or err_f.
# Overlays curves.csv
abscissa = kind eq 'lcurve' ? 'residual' : 'parameter'
ordinate = kind eq 'lcurve' ? 'norm' : kind
count = words(rules)
look(rule) = rule eq 'best' ? 3 : rule eq 'auto' ? 30 : rule eq 'gcv' ? 26 : rule eq 'lcurve' ? 17 \
    : rule eq 'quasiopt' ? 45 : rule eq 'ncp' ? 52 : 9
pick_marker(rule) = look(rule) == 9 ? 1 : open_marker(look(rule))
pick_size(rule) = dot * (rule eq 'best' ? 2.1 : 1.35)
do for [rule in rules] {
    eval key(plain(rule), sprintf('with points lw 1.5 pt %d ps %g lc rgb colour(%d)', pick_marker(rule), pick_size(rule), look(rule)))
}
panel_title(p) = plain(name[p])
eval page_of(n, (kind eq 'lcurve' ? 'L-curve' : kind eq 'gcv' ? 'Cross-validation' : 'Error') . ' of ' . plain(method))
do for [i=1:n] {
    eval panel(kind eq 'lcurve' ? '$‖A f − b‖ / ‖b‖$' : method[1:2] eq 'ti' ? '$λ$' : method eq 'tsvd' ? 'terms' : 'iterations', \
               kind eq 'gcv' ? 'GCV function' : kind eq 'err_f' ? 'relative error of $f$' : strlen(method) > 8 ? '$‖D f‖$' : '$‖f‖$')
    stats 'curves.csv' @rows using (positive(abscissa)):(positive(ordinate)) nooutput
    eval log_x(STATS_min_x / 2, STATS_max_x * 2) . log_y(below(STATS_min_y / 1.3), above(STATS_max_y * 1.3))
    plot 'curves.csv' @rows using (positive(abscissa)):(positive(ordinate)) with lines lw 1.4 lc rgb colour(style[i]), \
         for [r=1:count] 'picks.csv' every ::(i - 1) * count + r - 1::(i - 1) * count + r - 1 \
             using (positive(abscissa)):(positive(ordinate)) with points pt pick_marker(word(rules, r)) \
             ps pick_size(word(rules, r)) lw 1.5 lc rgb colour(look(word(rules, r)))
}
eval close
