//go:build !race

// The triangular solves and products by rows. They are scalar, as their accesses
// are scattered; assembly keeps their loops in registers and fuses the multiply-adds.

#include "go_asm.h"
#include "textflag.h"

// The bits of Tiny, shifted left to drop the sign.
#define TINY $0x7A0D09370D425736

// Loads the bounds of line j into CX and DX.
#define LINE(spans, j) \
	MOVL span_from(spans)(j*8), CX; \
	MOVL span_to(spans)(j*8), DX

// With indices at R9, values at R10 and x at DI: x[index[CX]] -= X0·value[CX], leaving the index in AX.
#define SUBTRACT \
	MOVL         (R9)(CX*4), AX; \
	VMOVSD       (DI)(AX*8), X1; \
	VFNMADD231SD (R10)(CX*8), X0, X1; \
	VMOVSD       X1, (DI)(AX*8)

// With marks at SI and 1 in R15: marks entry AX. Changes AX and BX.
#define MARK \
	SHLXQ AX, R15, BX; \
	SHRL  $6, AX; \
	ORQ   BX, (SI)(AX*8)

// Sets a bit of AX for each of the eight words from offset(SI)(R11*8) that is not zero. Y15 is zero.
#define BUSY_WORDS(offset) \
	VPCMPEQQ  offset(SI)(R11*8), Y15, Y2; \
	VPCMPEQQ  (offset+32)(SI)(R11*8), Y15, Y3; \
	VMOVMSKPD Y2, AX; \
	VMOVMSKPD Y3, BX; \
	SHLL      $4, BX; \
	ORL       BX, AX; \
	XORL      $0xff, AX

// Appends entry R13, whose value is in X0, to the output.
#define LIST(index, value) \
	MOVQ   index, AX; \
	MOVQ   value, BX; \
	MOVL   R13, (AX)(R14*4); \
	VMOVSD X0, (BX)(R14*8); \
	INCQ   R14

// func sweepAVX2(l *lines, list []int32, step int, x []float64) (entries int)
TEXT ·sweepAVX2(SB), NOSPLIT, $0-72
	MOVQ l+0(FP), AX
	MOVQ lines_span(AX), R8
	MOVQ lines_index(AX), R9
	MOVQ lines_value(AX), R10
	MOVQ list_base+8(FP), SI
	MOVQ list_len+16(FP), R11
	MOVQ step+32(FP), R12
	MOVQ x_base+40(FP), DI
	MOVQ TINY, R14
	XORL R13, R13
	SHLQ $2, R12
	JGE  next
	LEAQ -4(SI)(R11*4), SI

next:
	DECQ   R11
	JL     done
	MOVL   (SI), BX
	ADDQ   R12, SI
	MOVQ   (DI)(BX*8), AX
	ADDQ   AX, AX
	CMPQ   AX, R14
	JLS    next
	VMOVSD (DI)(BX*8), X0
	LINE(R8, BX)
	ADDQ   DX, R13
	SUBQ   CX, R13
	CMPL   CX, DX
	JGE    next
	PCALIGN $32

entry:
	SUBTRACT
	INCL CX
	CMPL CX, DX
	JL   entry
	JMP  next

done:
	MOVQ R13, entries+64(FP)
	RET

// func subtractProductsAVX2(l *lines, list []int32, x []float64)
TEXT ·subtractProductsAVX2(SB), NOSPLIT, $0-56
	MOVQ l+0(FP), AX
	MOVQ lines_span(AX), R8
	MOVQ lines_index(AX), R9
	MOVQ lines_value(AX), R10
	MOVQ list_base+8(FP), SI
	MOVQ list_len+16(FP), R11
	MOVQ x_base+32(FP), DI

next:
	DECQ   R11
	JL     done
	MOVL   (SI), R12
	ADDQ   $4, SI
	LINE(R8, R12)
	VMOVSD (DI)(R12*8), X0
	VXORPD X1, X1, X1
	LEAQ   -4(DX), R13
	JMP    test4
	PCALIGN $32

four:
	MOVL         (R9)(CX*4), AX
	MOVL         4(R9)(CX*4), BX
	VMOVSD       (DI)(AX*8), X2
	VMOVHPD      (DI)(BX*8), X2, X2
	MOVL         8(R9)(CX*4), AX
	MOVL         12(R9)(CX*4), BX
	VMOVSD       (DI)(AX*8), X3
	VMOVHPD      (DI)(BX*8), X3, X3
	VFNMADD231PD (R10)(CX*8), X2, X0
	VFNMADD231PD 16(R10)(CX*8), X3, X1
	ADDQ         $4, CX

test4:
	CMPQ    CX, R13
	JLE     four
	VADDPD  X1, X0, X0
	VHADDPD X0, X0, X0
	JMP     test1

one:
	MOVL         (R9)(CX*4), AX
	VMOVSD       (DI)(AX*8), X2
	VFNMADD231SD (R10)(CX*8), X2, X0
	INCL         CX

test1:
	CMPL   CX, DX
	JL     one
	VMOVSD X0, (DI)(R12*8)
	JMP    next

done:
	RET

// func forwardMarkedAVX2(t *Triangle, x []float64, marks []uint64, index []int32, value []float64, n *tally)
TEXT ·forwardMarkedAVX2(SB), NOSPLIT, $16-112
	MOVQ  t+0(FP), R12
	MOVQ  (Triangle_cols+lines_span)(R12), R8
	MOVQ  (Triangle_cols+lines_index)(R12), R9
	MOVQ  (Triangle_cols+lines_value)(R12), R10
	MOVQ  x_base+8(FP), DI
	MOVQ  marks_base+32(FP), SI
	MOVQ  $0, entries-8(SP)
	MOVQ  $0, appended-16(SP)
	XORL  R14, R14
	MOVL  $1, R15
	VPXOR Y15, Y15, Y15
	MOVQ  $-8, R11

skip:
	ADDQ $8, R11

search:
	CMPQ   R11, marks_len+40(FP)
	JGE    done
	BUSY_WORDS(0)
	JZ     skip
	TZCNTL AX, AX
	ADDQ   AX, R11
	MOVQ   (SI)(R11*8), AX

visit:
	TZCNTQ AX, AX
	MOVQ   R11, R13
	SHLQ   $6, R13
	ADDQ   AX, R13
	MOVQ   (DI)(R13*8), AX
	ADDQ   AX, AX
	MOVQ   TINY, BX
	CMPQ   AX, BX
	JLS    cancelled
	VMOVSD (DI)(R13*8), X0
	LIST(index_base+56(FP), value_base+80(FP))
	LINE(R8, R13)
	MOVQ   DX, AX
	SUBQ   CX, AX
	JZ     chain
	ADDQ   AX, entries-8(SP)

entry:
	SUBTRACT
	MARK
	INCL CX
	CMPL CX, DX
	JL   entry

chain:
	MOVQ  Triangle_head(R12), AX
	MOVL  (AX)(R13*4), CX
	TESTL CX, CX
	JS    following
	MOVQ  Triangle_links(R12), DX

linked:
	SHLQ         $4, CX
	MOVL         link_row(DX)(CX*1), AX
	VMOVSD       (DI)(AX*8), X1
	VFNMADD231SD link_value(DX)(CX*1), X0, X1
	VMOVSD       X1, (DI)(AX*8)
	MOVL         link_next(DX)(CX*1), CX
	MARK
	INCQ         appended-16(SP)
	TESTL        CX, CX
	JNS          linked

following:
	MOVQ  $-2, AX
	SHLXQ R13, AX, AX
	ANDQ  (SI)(R11*8), AX
	JNZ   visit
	INCQ  R11
	JMP   search

cancelled:
	MOVQ $0, (DI)(R13*8)
	JMP  following

done:
	MOVQ n+104(FP), AX
	MOVQ R14, tally_count(AX)
	MOVQ entries-8(SP), BX
	MOVQ BX, tally_entries(AX)
	MOVQ appended-16(SP), BX
	MOVQ BX, tally_appended(AX)
	VZEROUPPER
	RET

// func backwardMarkedAVX2(t *Triangle, x []float64, marks []uint64, index []int32, value []float64, n *tally)
TEXT ·backwardMarkedAVX2(SB), NOSPLIT, $16-112
	MOVQ  t+0(FP), AX
	MOVQ  (Triangle_rows+lines_span)(AX), R8
	MOVQ  (Triangle_rows+lines_index)(AX), R9
	MOVQ  (Triangle_rows+lines_value)(AX), R10
	MOVQ  Triangle_base(AX), AX
	MOVQ  AX, base-8(SP)
	MOVQ  $0, appended-16(SP)
	MOVQ  x_base+8(FP), DI
	MOVQ  marks_base+32(FP), SI
	MOVQ  marks_len+40(FP), R11
	XORL  R12, R12
	XORL  R14, R14
	MOVL  $1, R15
	VPXOR Y15, Y15, Y15
	JMP   search

skip:
	SUBQ $8, R11

search:
	// The words from R11 up are zero.
	TESTQ  R11, R11
	JLE    done
	BUSY_WORDS(-64)
	JZ     skip
	LZCNTL AX, AX
	ADDQ   $23, R11
	SUBQ   AX, R11
	MOVQ   (SI)(R11*8), AX

visit:
	LZCNTQ AX, BX
	XORL   $63, BX
	BZHIQ  BX, AX, AX
	MOVQ   AX, (SI)(R11*8)
	MOVQ   R11, R13
	SHLQ   $6, R13
	ADDQ   BX, R13
	MOVQ   (DI)(R13*8), AX
	VMOVSD (DI)(R13*8), X0
	MOVQ   $0, (DI)(R13*8)
	ADDQ   AX, AX
	MOVQ   TINY, BX
	CMPQ   AX, BX
	JLS    following
	LIST(index_base+56(FP), value_base+80(FP))
	LINE(R8, R13)
	MOVQ   DX, AX
	SUBQ   CX, AX
	JZ     following
	ADDQ   AX, R12
	CMPQ   R13, base-8(SP)
	JL     entry
	MOVQ   R12, appended-16(SP)

entry:
	SUBTRACT
	MARK
	INCL CX
	CMPL CX, DX
	JL   entry

following:
	MOVQ  (SI)(R11*8), AX
	TESTQ AX, AX
	JNZ   visit
	JMP   search

done:
	MOVQ n+104(FP), AX
	MOVQ R14, tally_count(AX)
	MOVQ R12, tally_entries(AX)
	MOVQ appended-16(SP), BX
	MOVQ BX, tally_appended(AX)
	VZEROUPPER
	RET

// Loads the arguments of the two products by rows.
#define PRODUCT_ARGUMENTS(l, index, count, value, x) \
	MOVQ l, AX; \
	MOVQ lines_span(AX), R8; \
	MOVQ lines_index(AX), R9; \
	MOVQ lines_value(AX), R10; \
	MOVQ index, SI; \
	MOVQ count, R11; \
	MOVQ value, R12; \
	MOVQ x, DI

// Loads the next line into CX and DX, and its multiplier into X0.
#define NEXT_LINE \
	MOVL   (SI), BX; \
	VMOVSD (R12), X0; \
	ADDQ   $4, SI; \
	ADDQ   $8, R12; \
	LINE(R8, BX)

// func addLinesAVX2(l *lines, index []int32, value, x []float64)
TEXT ·addLinesAVX2(SB), NOSPLIT, $0-80
	PRODUCT_ARGUMENTS(l+0(FP), index_base+8(FP), index_len+16(FP), value_base+32(FP), x_base+56(FP))

next:
	DECQ R11
	JL   done
	NEXT_LINE
	CMPL CX, DX
	JGE  next
	PCALIGN $32

entry:
	MOVL        (R9)(CX*4), AX
	VMOVSD      (DI)(AX*8), X1
	VFMADD231SD (R10)(CX*8), X0, X1
	VMOVSD      X1, (DI)(AX*8)
	INCL        CX
	CMPL        CX, DX
	JL          entry
	JMP         next

done:
	RET

// func addLinesListingAVX2(l *lines, index []int32, value, x []float64, list []int32) (n int)
TEXT ·addLinesListingAVX2(SB), NOSPLIT, $0-112
	PRODUCT_ARGUMENTS(l+0(FP), index_base+8(FP), index_len+16(FP), value_base+32(FP), x_base+56(FP))
	MOVQ  list_base+80(FP), R13
	MOVQ  $0x2B2BFF2EE48E0530, AX // Touched
	VMOVQ AX, X2
	XORL  R14, R14

next:
	DECQ R11
	JL   done
	NEXT_LINE
	CMPL CX, DX
	JGE  next
	PCALIGN $32

entry:
	MOVL        (R9)(CX*4), AX
	MOVQ        (DI)(AX*8), BX
	VMOVSD      (DI)(AX*8), X1
	VFMADD231SD (R10)(CX*8), X0, X1
	VADDSD      X2, X1, X1
	VMOVSD      X1, (DI)(AX*8)
	MOVL        AX, (R13)(R14*4)
	CMPQ        BX, $1
	ADCQ        $0, R14
	INCL        CX
	CMPL        CX, DX
	JL          entry
	JMP         next

done:
	MOVQ R14, n+104(FP)
	RET
