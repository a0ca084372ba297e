"""One hundred programs to check the estimate on. None of them is used to fit the costs.

There are the shipped programs, and 42 everyday tasks, each of which comes in two sizes.
"""

from tests.runtime.timing.reference import Case, numbered
from tests.support import PROGRAMS

# Each task has its two values of N, and its statements.
TASKS = {
    "sieve": (150, 900, """DIM FI[30,30]|MAT F=ZER|C=0|FOR P=2 TO N
        IF F[INT((P-1)/30)+1,P-30*INT((P-1)/30)] THEN @n|C=C+1|FOR M=P*P TO N STEP P
        R=INT((M-1)/30)|F[R+1,M-30*R]=1|NEXT M|@n NEXT P|PRINT C"""),
    "trial division": (150, 700, """FOR K=3 TO N STEP 2|FOR D=3 TO SQR(K) STEP 2
        IF K/D=INT(K/D) THEN @n|NEXT D|PRINT K;|@n NEXT K"""),
    "bubble sort": (25, 60, """DIM A[60]|FOR I=1 TO N|A[I]=INT(1000*RND(0))|NEXT I|@a F=0
        FOR I=1 TO N-1|IF A[I] <= A[I+1] THEN @n|T=A[I]|A[I]=A[I+1]|A[I+1]=T|F=1|@n NEXT I
        IF F THEN @a"""),
    "euclid": (12, 30, """S=0|FOR I=1 TO N|FOR J=1 TO N|A=I|B=J|@a R=A-B*INT(A/B)|A=B|B=R
        IF R>0 THEN @a|S=S+(A=1)|NEXT J|NEXT I|PRINT S"""),
    "collatz": (20, 70, """M=0|FOR K=1 TO N|X=K|C=0|@a IF X=1 THEN @d|C=C+1
        IF X=2*INT(X/2) THEN @h|X=3*X+1|GOTO @a|@h X=X/2|GOTO @a|@d IF C<M THEN @n|M=C
        PRINT K,C|@n NEXT K"""),
    "newton": (25, 150, """FOR A=2 TO N|X=A|@a Y=X|X=(2*X+A/X/X)/3|IF ABS(X-Y)>1E-9*X THEN @a
        NEXT A|PRINT X"""),
    "simpson": (60, 400, """DEF FNF(X)=EXP(-X*X/2)/SQR(2*PI)|H=3/N|S=FNF(0)+FNF(3)
        FOR I=1 TO N-1|S=S+(3-(-1)^I)*FNF(I*H)|NEXT I|PRINT S*H/3"""),
    "runge-kutta": (40, 200, """Y=1|H=2/N|FOR I=0 TO N-1|T=I*H|K1=FNF(Y)|K2=FNF(Y+H*K1/2)
        K3=FNF(Y+H*K2/2)|K4=FNF(Y+H*K3)|Y=Y+H*(K1+2*K2+2*K3+K4)/6|NEXT I|PRINT Y|END
        DEF FNF(U)|RETURN T-U*U"""),
    "monte carlo": (120, 1000, """C=0|FOR I=1 TO N|X=RND(0)|Y=RND(0)|IF X^2+Y^2>1 THEN @n|C=C+1
        @n NEXT I|PRINT 4*C/N"""),
    "savage": (30, 250, "A=1|FOR I=1 TO N|A=TAN(ATN(EXP(LOG(SQR(A*A)))))+1|NEXT I|PRINT A"),
    "trigonometric table": (20, 89, """DEG|FOR A=1 TO N|WRITE (15,@f)A,SIN(A),COS(A),TAN(A)|NEXT A
        @f FORMAT F4.0,3F14.8"""),
    "mortgage": (48, 240, """B=25000|R=0.085/12|P=B*R/(1-(1+R)^(-N))|FIXED 2
        PRINT "MONTH","INTEREST","BALANCE"|FOR M=1 TO N|I=INT(B*R*100+0.5)/100|B=B+I-P|PRINT M,I,B
        NEXT M"""),
    "printer plot": (40, 150, """FOR I=0 TO N|PRINT TAB(35+30*SIN(I/5)*EXP(-I/90));"*"|NEXT I"""),
    "times table": (18, 30, "FOR I=1 TO N|FOR J=1 TO 12|PRINT I*J;|NEXT J|PRINT |NEXT I"),
    "histogram": (200, 700, """DIM HI[12]|MAT H=ZER|FOR I=1 TO N|K=INT(6*RND1)+INT(6*RND1)+2
        H[K]=H[K]+1|NEXT I|FOR K=2 TO 12|PRINT K;|FOR J=1 TO H[K]/3|PRINT "#";|NEXT J|PRINT
        NEXT K"""),
    "hilbert inverse": (9, 14, """DIM A[14,14],B[14,14],C[14,14]|REDIM A[N,N],B[N,N],C[N,N]
        FOR I=1 TO N|FOR J=1 TO N|A[I,J]=1/(I+J-1)+(I=J)|NEXT J|NEXT I|MAT B=INV(A)|MAT C=A*B
        PRINT C[N,N]"""),
    "markov chain": (12, 60, """DIM P[5,5],Q[5,5],R[5,5]|MAT READ P|MAT Q=IDN|FOR K=1 TO N
        MAT R=Q*P|MAT Q=R|NEXT K|MAT PRINT Q|DATA .5,.5,0,0,0,.25,.5,.25,0,0,0,.25,.5,.25,0
        DATA 0,0,.25,.5,.25,0,0,0,.5,.5"""),
    "gauss elimination": (8, 15, """DIM A[15,16]|FOR I=1 TO N|FOR J=1 TO N+1|A[I,J]=RND(0)+(I=J)*N
        NEXT J|NEXT I|FOR K=1 TO N-1|FOR I=K+1 TO N|F=A[I,K]/A[K,K]|FOR J=K TO N+1
        A[I,J]=A[I,J]-F*A[K,J]|NEXT J|NEXT I|NEXT K|PRINT A[N,N+1]/A[N,N]"""),
    "relaxation": (2, 12, """DIM TS[12,12]|MAT T=ZER|FOR J=1 TO 12|T[1,J]=100|NEXT J|FOR K=1 TO N
        FOR I=2 TO 11|FOR J=2 TO 11|T[I,J]=(T[I-1,J]+T[I+1,J]+T[I,J-1]+T[I,J+1])/4|NEXT J|NEXT I
        NEXT K"""),
    "life": (1, 4, """DIM AI[10,10],BI[10,10]|MAT A=ZER|MAT B=ZER|A[4,5]=A[5,5]=A[6,5]=A[5,4]=1
        FOR G=1 TO N|FOR I=2 TO 9|FOR J=2 TO 9|S=0|FOR K=I-1 TO I+1|S=S+A[K,J-1]+A[K,J]+A[K,J+1]
        NEXT K|B[I,J]=S=3 OR (S=4 AND A[I,J])|NEXT J|NEXT I|MAT A=B|NEXT G"""),
    "queens": (5, 6, """DIM Q[8]|S=0|R=1|Q[1]=0|@a Q[R]=Q[R]+1|IF Q[R]>N THEN @b|FOR I=1 TO R-1
        IF Q[I]=Q[R] OR ABS(Q[I]-Q[R])=R-I THEN @a|NEXT I|IF R=N THEN @s|R=R+1|Q[R]=0|GOTO @a
        @s S=S+1|GOTO @a|@b R=R-1|IF R THEN @a|PRINT S"""),
    "digits of e": (14, 40, """DIM A[50]|MAT A=CON|FOR D=1 TO N|C=0|FOR J=N TO 2 STEP -1
        X=10*A[J]+C|C=INT(X/J)|A[J]=X-C*J|NEXT J|WRITE (15,@f)C;|NEXT D|PRINT |@f FORMAT F2.0"""),
    "pascal": (18, 28, """DIM P[30]|MAT P=ZER|P[1]=1|FOR R=1 TO N|FOR K=R+1 TO 2 STEP -1
        P[K]=P[K]+P[K-1]|PRINT P[K];|NEXT K|PRINT 1|NEXT R"""),
    "fourier": (6, 16, """DIM Y[16]|FOR I=1 TO N|Y[I]=SGN(N/2-I)|NEXT I|FOR K=0 TO N-1|A=B=0
        FOR I=1 TO N|W=2*PI*K*I/N|A=A+Y[I]*COS(W)|B=B+Y[I]*SIN(W)|NEXT I|PRINT K,SQR(A^2+B^2)
        NEXT K"""),
    "orbit": (60, 400, """X=1|Y=U=0|V=1.1|H=0.02|FOR I=1 TO N|R=(X*X+Y*Y)^1.5|U=U-H*X/R|V=V-H*Y/R
        X=X+H*U|Y=Y+H*V|NEXT I|PRINT X,Y"""),
    "mandelbrot": (3, 8, """FOR J=-N TO N|FOR I=-2*N TO N|X=Y=0|FOR K=1 TO 9|T=X*X-Y*Y+I/N
        Y=2*X*Y+J/N|X=T|IF X*X+Y*Y>4 THEN @o|NEXT K|PRINT "*";|GOTO @n|@o PRINT " ";|@n NEXT I
        PRINT |NEXT J"""),
    "caesar": (3, 12, """DIM A$[60],K$[27],C$[60]|K$="ABCDEFGHIJKLMNOPQRSTUVWXYZ "
        A$="THE QUICK BROWN FOX JUMPS OVER THE LAZY DOG"|FOR S=1 TO N|FOR I=1 TO LEN(A$)
        P=POS(K$,A$[I,I])+S|P=P-27*(P>27)|C$[I]=K$[P,P]|NEXT I|PRINT C$|NEXT S"""),
    "word count": (6, 30, """DIM A$[70],W$[20]|FOR K=1 TO N|W=0
        A$="FOUR SCORE AND SEVEN YEARS AGO OUR FATHERS BROUGHT FORTH "|@a P=POS(A$," ")
        W$=A$[1,P-1]|IF W$="AND" THEN @s|W=W+1|@s IF P=LEN(A$) THEN @d|A$=A$[P+1]|GOTO @a
        @d PRINT W;"WORDS"|NEXT K"""),
    "roman numerals": (15, 80, """DIM R$[30],S$[2]|FOR Y=1900 TO 1900+N|RESTORE |X=Y|R$=""
        FOR I=1 TO 13|READ V,S$|@a IF X<V THEN @n|R$[LEN(R$)+1]=S$|X=X-V|GOTO @a|@n NEXT I
        PRINT Y,R$|NEXT Y|DATA 1000,"M",900,"CM",500,"D",400,"CD",100,"C",90,"XC",50,"L"
        DATA 40,"XL",10,"X",9,"IX",5,"V",4,"IV",1,"I" """),
    "number to text": (90, 300, """DIM A$[20]|S=0|FOR I=1 TO N|OUTPUT (A$,@f)I/8|S=S+VAL(A$)|NEXT I
        PRINT S|@f FORMAT F9.3"""),
    "calendar": (3, 12, """D=3|FOR M=1 TO N|READ L|PRINT LIN1,"  SUN   MON   TUE   WED   THU   FRI"
        FOR K=1 TO L|GOSUB @p|NEXT K|PRINT |FOR W=1 TO 200|NEXT W|NEXT M|END|@p PRINT TAB(6*D);K;
        D=D+1|IF D<7 THEN @r|D=0|PRINT |@r RETURN |DATA 31,28,31,30,31,30,31,31,30,31,30,31"""),
    "countdown": (15, 60, """FOR T=N TO 0 STEP -1|DISP "T MINUS";T|WAIT 250|NEXT T|BEEP"""),
    "random walk": (150, 900, """X=Y=0|FOR I=1 TO N|GOSUB INT(4*RND0)+1 OF @a,@b,@c,@d|NEXT I
        PRINT X;Y|END|@a X=X+1|RETURN |@b X=X-1|RETURN |@c Y=Y+1|RETURN |@d Y=Y-1|RETURN"""),
    "recursion": (11, 14, """PRINT FNF(N)|END|DEF FNF(K)|IF K<2 THEN @s|RETURN FNF(K-1)+FNF(K-2)
        @s RETURN K"""),
    "bisection": (2, 10, """DEF FNG(X)=X*LOG(X)-C|FOR C=1 TO N|A=1|B=20|FOR K=1 TO 35|M=(A+B)/2
        IF FNG(M)>0 THEN @u|A=M|GOTO @n|@u B=M|@n NEXT K|PRINT C,M|NEXT C"""),
    "horner": (25, 120, """DIM C[12]|C[1]=1|FOR K=2 TO 12|C[K]=C[K-1]/(K-1)|NEXT K|FOR I=1 TO N
        X=I/N|P=0|FOR K=12 TO 1 STEP -1|P=P*X+C[K]|NEXT K|NEXT I|PRINT P"""),
    "median": (3, 12, """DIM A[75,1]|FOR K=1 TO N|FOR I=1 TO 75|A[I,1]=RND0|NEXT I|SORT A,C,1
        SEARCH A,C,1,A[38,1],P|PRINT P;A[38,1]|NEXT K"""),
    "checksum": (20, 100, """C=0|FOR I=1 TO N|FOR B=1 TO 8|C=BIAND(INOR(ROT(C,1),I),32767-B)|NEXT B
        NEXT I|PRINT C"""),
    "rose": (40, 300, """SCALE -1.2,1.2,-1.2,1.2|XAXIS 0,0.2|YAXIS 0,0.2|FOR T=0 TO PI STEP PI/N
        R=COS(5*T)|PLOT R*COS(T),R*SIN(T)|NEXT T|PEN"""),
    "bar chart": (13, 25, """SCALE 0,N+1,-10,110|FOR I=1 TO N|H=INT(100*RND0)|PLOT I-0.3,0
        IPLOT 0,H|IPLOT 0.6,0|IPLOT 0,-H|PEN |PLOT I-0.3,H+2,1|LABEL (*)H|NEXT I|PLOT 1,105,1
        LABEL (*)"MONTHLY OUTPUT" """),
    "empty loop": (1500, 9000, "FOR I=1 TO N|NEXT I"),
    "counting": (700, 4000, "K=0|@a K=K+1|IF K<N THEN @a"),
}  # fmt: skip
SHIPPED = {"program1": "data", "program2": "data2"}
REGRESSIONS = [
    *("givens-gaps", "givens-maindonald1", "givens-quintic", "ols-maindonald1", "ols-quintic"),
    *("ols-conductivity", "weighted-seasons", "surface-brine", "plot-conductivity"),
    *("nonlinear-kinetics", "nonlinear-wolberg1", "nonlinear-wolberg2", "nonlinear-wolberg3"),
    "nonlinear-prediction",
]


def held_out():
    """The cases by name."""
    cases = {
        f"{name}, {size}": Case(numbered(f"N={size}|{text}|END"))
        for name, (*sizes, text) in TASKS.items()
        for size in sizes
    }
    for name, data in SHIPPED.items():
        cases[name] = Case(_text(f"{name}.bas"), _text(f"{data}.txt"))
    for name in REGRESSIONS:
        program = _text(f"regression/{name.partition('-')[0]}.bas")
        changes = _text(f"regression/examples/{name}.bas")
        lines = {int(line.split()[0]): line for line in (program + changes).splitlines()}
        merged = "".join(f"{line}\n" for _, line in sorted(lines.items()))
        cases[name] = Case(merged, _text(f"regression/examples/{name}.txt"))
    return cases


def _text(name):
    return (PROGRAMS / name).read_text() if (PROGRAMS / name).exists() else ""
