/* The files of plots/, which the build puts into the program. */
#ifndef STUDIES_EMBEDDED_H
#define STUDIES_EMBEDDED_H

/* The text of the file of that name, in whichever folder; NULL if there is none. */
const char *embedded_file(const char *name);

#endif
