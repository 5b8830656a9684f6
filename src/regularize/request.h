/* From the text "NAME:CHOICE" to a request. */
#ifndef IBS_SRC_REGULARIZE_REQUEST_H
#define IBS_SRC_REGULARIZE_REQUEST_H

#include "regularize/method.h"

/* Reads the text, and refuses what IbsRegularizerCheck() does. */
PetscErrorCode ibs_request_parse(IbsRegularizer problem, const char *text, IbsRequest *request);

/* The same for a method that is already known, whose name starts the text. */
PetscErrorCode ibs_request_parse_choice(IbsRegularizer problem, const IbsMethod *method,
                                        const char *text, IbsRequest *request);

#endif
