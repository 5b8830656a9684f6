# Labels, turned into LaTeX or into gnuplot's enhanced text. `sum` serves as the loop over a label's
# characters, and the variables named text_* hold its state.
text_is_tex = format eq 'tex'
among(set, c) = c ne '' && strstrt(set, c) > 0
char_at(t, k) = k < 1 || k > strlen(t) ? '' : t[k:k]
is_latin(c) = among('abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ', c)
math(t) = '$' . t . '$'

# A user's dollar travels as a full-width one. The symbol of a setting, as in "h = 1/80", is italic.
text_dollar = '＄'
is_setting(t, k) = (among('htj', t[k:k]) && t[k + 1:k + 3] eq ' = ' && (k == 1 || among(' /', t[k - 1:k - 1]))) \
    || t[k:k + 4] eq 'ds/h ' || (k > 1 && t[k - 1:k + 3] eq 'ds/h ')
plain(t) = (text_plain = '', sum [text_k=1:strlen(t)] (text_plain = text_plain \
    . (t[text_k:text_k] eq '$' ? text_dollar : is_setting(t, text_k) ? math(t[text_k:text_k]) : t[text_k:text_k]), 0), \
    text_plain)

# A caption that opens with an operator's symbol, as in "E L⁻¹, h = 1/80".
operator(t) = (text_end = strstrt(t . ', ', ', '), text_symbol = t[1:text_end - 1], \
    text_end == 1 || among(text_symbol, '=') ? 'the operators' . (t eq '' ? '' : ', ' . plain(t)) : math(text_symbol) . plain(t[text_end:*]))

text_greek = 'αβγδεζηθκλμνξπρστφχψω'
text_symbols = text_greek . 'ΓΔΣΦΩ−×·≈∝≤≥±∞‖→∂∇√°…Ẽ'
text_commands = '\alpha \beta \gamma \delta \varepsilon \zeta \eta \theta \kappa \lambda \mu \nu \xi \pi ' \
    . '\rho \sigma \tau \phi \chi \psi \omega \Gamma \Delta \Sigma \Phi \Omega - \times \cdot \approx \propto ' \
    . '\leq \geq \pm \infty \| \to \partial \nabla \surd ^\circ \ldots \tilde{E}'
text_tilde = "\314\203"
text_hat = "\314\202"
is_accent(c) = c eq text_tilde || c eq text_hat

tex_symbol(c) = among(text_symbols, c) ? word(text_commands, strstrt(text_symbols, c)) . ' ' : c
tex_word(c) = c eq text_dollar ? '\$' : among('#%&_{}', c) ? '\' . c \
    : among('\^~<>|`', c) ? '\text' . word('backslash asciicircum asciitilde less greater bar asciigrave', \
                                           strstrt('\^~<>|`', c)) . '{}' \
    : c eq '"' ? '\texttt{"}' : among('[]-', c) ? '{' . c . '}' : among(text_symbols, c) ? math(tex_symbol(c)) : c
tex_math(c, before, after) = is_accent(c) ? '' \
    : is_accent(after) ? (after eq text_hat ? '\hat{' : '\tilde{') . tex_symbol(c) . '}' \
    : is_latin(c) && (is_latin(before) || is_latin(after)) ? '\mathrm{' . c . '}' \
    : among('\#%&~' . text_dollar, c) ? '\mbox{' . tex_word(c) . '}' : tex_symbol(c)

italic(t) = '{/:Italic ' . t . '}'
enhanced_word(c) = c eq text_dollar ? '$' : among('\^_@&~{}', c) ? '\' . c : among(text_greek, c) ? italic(c) : c

# A combining tilde is lost in the hook of an f, so a raised one stands in. SVG cannot overprint it.
with_tilde(c) = format ne 'svg' ? '@^{ ˜}' . italic(c) : c eq 'E' ? italic('Ẽ') : italic(c) . '^{∼}'
enhanced_math(c, before, after) = is_accent(c) ? '' : c eq 'Ẽ' ? with_tilde('E') : after eq text_tilde ? with_tilde(c) \
    : after eq text_hat ? italic(c . after) : c eq 'f' && among('‖|', after) ? "\342\200\211" . italic(c) . "\342\200\211" \
    : c eq ' ' ? (among('=−+<>≈∝≤≥×,', before) || among('=−+<>≈∝≤≥×', after) ? ' ' : '') \
    : c eq '-' ? '−' : among('^_{}', c) ? c \
    : is_latin(c) && !is_latin(before) && !is_latin(after) ? italic(c) : enhanced_word(c)

say_char(c, before, after) = c eq '$' ? (text_in_math = !text_in_math, text_is_tex ? '$' : '') \
    : c . after eq '⁻¹' ? (!text_is_tex ? '^{−1}' : text_in_math ? '^{-1}' : '$^{-1}$') : before . c eq '⁻¹' ? '' \
    : text_in_math ? (text_is_tex ? tex_math(c, before, after) : enhanced_math(c, before, after)) \
    : text_is_tex ? tex_word(c) : enhanced_word(c)
say(t) = (text_said = '', text_in_math = 0, sum [text_k=1:strlen(t)] \
    (text_said = text_said . say_char(t[text_k:text_k], char_at(t, text_k - 1), char_at(t, text_k + 1)), 0), text_said)

# Widths in inches, estimated from those of Times. LaTeX's face and most others are wider.
text_stretch = text_is_tex ? 1.14 : among(font_name, 'STIX') || among(font_name, 'Times') || font_name eq 'Liberation Serif' \
    ? 1.03 : 1.27
char_width(c) = em * text_stretch * (among('$^{}', c) || is_accent(c) ? 0 : among(" .,:;'|/()-fijlrtI", c) ? 0.3 \
    : among('mwMW@%', c) ? 0.85 : among('ABCDEFGHKLNOPQRTUVXYZ=−&×', c) ? 0.7 : 0.5)
text_width(t) = sum [text_k=1:strlen(t)] char_width(t[text_k:text_k])

# How many characters make the first line, in `room` inches. It ends after a comma or colon if one
# is past its middle, or else at a space, or else anywhere outside mathematics.
line_length(t, room) = text_width(t) <= room ? strlen(t) \
    : (text_used = text_in_math = text_clause = text_space = text_any = 0, sum [text_k=1:strlen(t)] ( \
        text_used = text_used + char_width(t[text_k:text_k]), \
        text_in_math = text_in_math != (t[text_k:text_k] eq '$'), \
        text_in_math || (text_used > room && text_any) ? 0 : (text_any = text_k, t[text_k:text_k] ne ' ' ? 0 \
            : (text_space = text_k, text_used > room / 2 && among(',:;', char_at(t, text_k - 1)) ? (text_clause = text_k) : 0))), \
       text_clause ? text_clause : text_space ? text_space : text_any ? text_any : strlen(t))
later_lines(t, room) = t[line_length(t, room) + 1:*]
line_count(t, room) = t eq '' ? 0 : 1 + line_count(later_lines(t, room), room)
line_of(t, room, k) = k == 1 ? trim(t[1:line_length(t, room)]) : line_of(later_lines(t, room), room, k - 1)
