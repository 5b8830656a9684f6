/* Near misses in what a user types. */
#include "check.h"

#include "base/base.h"

TEST(only_slips_are_near) {
  static const char *const near[][2] = {{"tikonov", "tikhonov"},
                                        {"gvc", "gcv"},
                                        {"shwa", "shaw"},
                                        {"ROMA", "roma"},
                                        {"gaussian", "gauss"},
                                        {"implicit", "explicit"},
                                        {"svd", "tsvd"},
                                        {"bsplin:4", "bspline:N"},
                                        {"dy", "dx"}};
  static const char *const far[][2] = {
      {"lsqr", "tsvd"}, {"ridge", "none"}, {"square:1", "plate:L"}, {"upre", "ncp"},
      {"x", "y"},       {"", "hat"},       {"tv:gcv", "tsvd"}};
  for (int i = 0; i < LENGTH(near); i++) assert_true(IbsTextIsNear(near[i][0], near[i][1]));
  for (int i = 0; i < LENGTH(far); i++) assert_false(IbsTextIsNear(far[i][0], far[i][1]));
}

TEST(the_nearer_of_two_words_need_not_be_near) {
  assert_string_equal(IbsTextNearer("lsqr", NULL, "tikhonov"), "tikhonov");
  assert_string_equal(IbsTextNearer("lsqr", "tikhonov", "tsvd"), "tsvd");
}

TEST(advice_names_one_near_word_or_lists_them_all) {
  static const char *const names[] = {"hat", "gauss", "gauss:SIGMA", "bao5", "bao6"};
  static const char *const cases[][2] = {
      {"gaus", "did you mean 'gauss'?"},
      {"Bao6", "did you mean 'bao6'?"},
      {"tent", "use one of hat, gauss, gauss:SIGMA, bao5, bao6"}};
  for (int i = 0; i < LENGTH(cases); i++) {
    IbsAdvice advice = {.typed = cases[i][0]};
    for (int k = 0; k < LENGTH(names); k++) ibs_advice_offer(&advice, names[k]);
    assert_string_equal(ibs_advice_text(&advice), cases[i][1]);
  }
}

MAIN(T(only_slips_are_near), T(the_nearer_of_two_words_need_not_be_near),
     T(advice_names_one_near_word_or_lists_them_all))
