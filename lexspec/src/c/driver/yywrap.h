#ifndef YY_SKIP_YYWRAP
#ifdef __cplusplus
extern "C"
#endif
int yywrap(void);
#endif
