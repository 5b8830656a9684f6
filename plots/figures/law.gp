# The spectral law as a line, over the measured singular values as markers. One case alone has its
# regimes shaded, and a triangle of its fitted rate. Several share a triangle of the law's power.
# Values that round-off has swallowed are left out.
# Overlays spectrum.csv
known(name) = column('sigma') > column('sigma_error') ? positive(name) : NaN
array top[n]
array bottom[n]
array count[n]
do for [i=1:n] {
    stats 'spectrum.csv' @rows using (known('sigma')) nooutput
    top[i] = STATS_max; bottom[i] = STATS_min; count[i] = last[i] - first[i] + 1
}
high = low = top[1]; most = 0
do for [i=1:n] { high = max(high, top[i]); low = min(low, bottom[i]); most = max(most, count[i]) }
alone = n == 1

# The j at which each regime gives way to the next, and the tint behind it.
stats 'spectrum.csv' every ::first[1]::last[1] using (strcol('regime') eq 'power') name 'power' nooutput
stats 'spectrum.csv' every ::first[1]::last[1] using (strcol('regime') ne 'aliasing') name 'resolved' nooutput
array edge[3] = [power_sum + 0.5, resolved_sum + 0.5, most + 1]
array regime[3] = ['power law', 'roll-off', 'aliasing']
tinted(r) = sprintf('fill solid %g ', word('0 0.13 0.36', r) + 0)

signed(x, digits) = math(sprintf('%.' . digits . 'f', x))
has_rate(i) = rate[i] == rate[i]
measured(s) = sprintf('with points pt marker(%d) ps 0.8 * dot lc rgb colour(%d)', s, s)
do for [i=1:n] {
    eval key(plain(name[i]) . (has_rate(i) ? ': rate ' . signed(rate[i], 2) : ''), measured(style[i]))
}
eval key('spectral law', 'with lines lw 1.2 lc rgb ' . (alone ? 'colour(3)' : 'grey'))
do for [r=1:3 * alone] { eval key(regime[r], 'with boxes ' . tinted(r) . 'border lc rgb grey fc rgb grey lw 0.5') }
panel_title(p) = p == 1 ? 'on logarithmic axes' : 'against $j$'
eval page(2, 2, 2.7, 2.4, 'The spectral law of ' . operator(subject))

# The triangle hangs below every curve, halfway through the window of the fit.
slope = NaN; at_j = most
do for [i=1:n] {
    if (has_rate(i)) { slope = alone ? rate[i] : law_power[i]; at_j = min(at_j, floor(sqrt(rate_first[i] * rate_last[i]))) }
}
at_sigma = high
do for [i=1:n] {
    stats 'spectrum.csv' every ::first[i]::min(first[i] + at_j - 1, last[i]) using 'sigma' nooutput
    at_sigma = min(at_sigma, STATS_min)
    if (law_power[i] != law_power[1]) { slope = NaN }
}

# Markers are thinned until they can be told apart, but the first and the last always show.
shown(j) = j == 1 || j == count[i] || (p == 1 ? log_mark(j, alone ? 30 : 7) : (int(j) + 2 * i) % (most / (alone ? 60 : 16) + 1) == 0)
do for [p=1:2] {
    eval panel('$j$', '$σ_j$')
    eval (p == 1 ? log_x(0.8, most + 1) : linear_x(0, most + 1)) . log_y(below(low), above(high * 1.4))
    do for [r=2:3 * alone] {
        if (edge[r] - edge[r - 1] > 0.75) {
            eval 'set object r rectangle from edge[r - 1], graph 0 to edge[r], graph 1 behind fc rgb grey ' \
                . 'fillstyle ' . tinted(r)[6:*] . 'noborder'
        }
    }
    if (alone) { unset grid }
    if (p == 1 && slope == slope && panel_w > 12 * em) { eval triangle(at_j, beneath(at_sigma), slope, signed(slope, alone || slope == -0.75 ? 2 : 1)) }
    plot for [i=1:n] 'spectrum.csv' @rows using 'j':(shown(column('j')) ? known('sigma') : NaN) \
             with points pt marker(style[i]) ps 0.8 * dot lc rgb (alone && mono ? grey : colour(style[i])), \
         for [i=1:n] '' @rows using 'j':(positive('sigma_predicted')) with lines lw 1.2 \
             lc rgb (alone ? colour(3) : mono ? grey : colour(style[i]))
}
eval close
