/* ---- The interface: what other files may use ---------------------------------------------- */

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Several scanners can meet in one file, and C99 forbids a second typedef. */
#ifndef YY_TYPEDEF_YY_BUFFER_STATE
#define YY_TYPEDEF_YY_BUFFER_STATE
typedef struct yy_buffer_state *YY_BUFFER_STATE;
#endif
#ifndef YY_TYPEDEF_YY_SIZE_T
#define YY_TYPEDEF_YY_SIZE_T
typedef size_t yy_size_t;
#endif

/* flex's names for these types, which some programs use. */
#ifndef FLEXINT_H
#define FLEXINT_H
typedef int8_t flex_int8_t;
typedef uint8_t flex_uint8_t;
typedef int16_t flex_int16_t;
typedef uint16_t flex_uint16_t;
typedef int32_t flex_int32_t;
typedef uint32_t flex_uint32_t;
#endif

#ifndef YY_BUF_SIZE
#define YY_BUF_SIZE 16384
#endif

@yytext
extern int yyleng;
extern int yylineno;
extern FILE *yyin;
extern FILE *yyout;
extern int yy_flex_debug;

void yyrestart(FILE *file);
int yylex_destroy(void);

YY_BUFFER_STATE yy_create_buffer(FILE *file, int size);
YY_BUFFER_STATE yy_scan_string(const char *string);
YY_BUFFER_STATE yy_scan_bytes(const char *bytes, int length);
YY_BUFFER_STATE yy_scan_buffer(char *base, yy_size_t size);
void yy_switch_to_buffer(YY_BUFFER_STATE buffer);
void yypush_buffer_state(YY_BUFFER_STATE buffer);
void yypop_buffer_state(void);
void yy_flush_buffer(YY_BUFFER_STATE buffer);
void yy_delete_buffer(YY_BUFFER_STATE buffer);

char *yyget_text(void);
int yyget_leng(void);
int yyget_lineno(void);
FILE *yyget_in(void);
FILE *yyget_out(void);
int yyget_debug(void);
void yyset_lineno(int line);
void yyset_in(FILE *file);
void yyset_out(FILE *file);
void yyset_debug(int is_on);

void *yyalloc(yy_size_t size);
void *yyrealloc(void *block, yy_size_t size);
void yyfree(void *block);
