# Coefficients of the exact source: every one as a dot, and their envelope as a line.
stats 'spectrum.csv' using (positive('envelope_exact')) name 'alpha' nooutput
stats 'spectrum.csv' using 'j' name 'j' nooutput
bottom = below(max(alpha_min / 300, 1e-18 * alpha_max))
eval page(1, 1, 4.6, 3, lines_for(n + 1, 4))
set xrange [0:j_max + 1]
eval log_y(bottom, above(alpha_max * 1.001))
set title subject . ': coefficients and their envelope' noenhanced
set xlabel italic('j')
set ylabel 'α_{' . italic('j') . '}^{ex} = |' . italic('v_j') . '^T ' . italic(spread ? 'H f' : 'f') . '_{ex}|'
plot for [i=1:n] 'spectrum.csv' @rows using 'j':(max(bottom, column('alpha_floor'))) \
         with filledcurves x1 lc rgb pale notitle, \
     for [i=1:n] '' @rows using 'j':(positive('alpha_exact')) with points \
         pt full_marker(style[i]) ps 0.5 * dot lc rgb faint(style[i]) notitle, \
     for [i=1:n] '' @rows using 'j':(positive('envelope_exact')) with linespoints lw 1.4 \
         pointnumber 7 pt open_marker(style[i]) ps dot lc rgb colour(style[i]) title name[i], \
     keyentry with boxes fill solid noborder lc rgb pale title 'round-off'
eval close
