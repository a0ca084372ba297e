import pytest

from hpbasic.errors import BasicError
from hpbasic.syntax.parsing.parser import parse_line

HINTS = {
    "on x+1 goto 10, 20": "write GOTO X+1 OF 10,20",
    "ON ERROR GOTO END": "SERROR",
    "PRINT “A”": "plain quotes",
    'INPUT "X";A': "DISP",
    "MAT INPUT A": "no MAT INPUT",
    "MAT DISP A": "MAT PRINT",
    "IF A THEN 10 ELSE 20": "no ELSE",
    "IF A>1 THEN PRINT A": "only a line number",
    "IF A GOTO 50": "THEN 50",
    "A=1:B=2": "one statement",
    "A=B**2": "write ^",
    "IF A!=1 THEN 10": "write #",
    "IF A=>1 THEN 10": "write >=",
    "IF A==1 THEN 10": "single =",
    "PRINT 'A'": "double quotes",
    "A=1 ! one": "REM",
    "? A": "PRINT",
    "I%=1": "DIM AI",
    "PRINT USING 100;A": "FORMAT",
    "PRINT #1;A": "disc",
    "RANDOMIZE": "RND(-",
    "WHILE A<1": "FOR",
    "RUN": "command",
    "A$=MID$(B$,1,2)": "A$[first,last]",
    "A$=B$+C$": "LEN(A$)+1",
    'IF A$="Y" OR A$="N" THEN 10': "stands alone",
    'X=LEN("A")': "string variable",
    "NEXT": "NEXT I",
    "NEXT I,J": "of its own",
    "DEF FNA(X,Y)=X": "one parameter",
    "DIM A(0)": "start at 1",
    "DIM A(N)": "REDIM",
    "DIM A(2,2,2)": "one or two",
    "DATA JOHN": "quotes",
    "MAT A=2*B": "(2)*B",
    "MAT A=INV(B)*C": "one operation",
    "X=2^-1": "^(-1)",
    "X=TAND": "TAN(D)",
    "X=EXP-T": "EXP(-T)",
    "X=RND*6": "RND(0)",
    "X=LN(2)": "LOG",
    "X=A MOD 2": "INT(A/B)",
    "SUM=0": "one letter",
    "X=X+TOTAL": "one letter",
    "FOR COUNT=1 TO 2": "one letter",
    "X=2(A+1)": "needs its *",
    "X=2A": "needs its *",
    "PRNT A": "did you mean PRINT?",
}


def hint(text):
    with pytest.raises(BasicError) as caught:
        parse_line(f"10 {text}")
    return caught.value.hint


@pytest.mark.parametrize("text", HINTS)
def test_a_habit_gets_the_machines_way(text):
    assert HINTS[text] in hint(text)


@pytest.mark.parametrize("text", ['PRINT "A:B ** ELSE" 1+', "X=(1", "XYZZY 1", "X=1+"])
def test_no_hint_is_made_up(text):
    assert hint(text) == ""
