// Sources of any number of lines, for the scaling benchmark and the tests of the limits.

export function repeat(count, line, glue = "\n") {
  return Array.from({ length: count }, (_, index) => line(index)).join(glue);
}

export function cd25(body, before = "", variables = "x : integer, y : integer") {
  return `CD25 Large\n${before}\nmain ${variables}\nbegin\n${body}\nend CD25 Large\n`;
}

function statements(n) {
  return `x = x + ${n % 100};\nif (x > y)\ny = x - 1;\nend\nx = y % 7;`;
}

export const CD25_SHAPES = {
  "one main": (lines) => cd25(`${repeat(lines / 5, statements)}\nOut << x;`),
  "many functions": (lines) =>
    cd25(
      `${repeat(lines / 10, (n) => `x = f${n}(x);`)}\nOut << x;`,
      repeat(
        lines / 10,
        (n) => `func f${n}(x : integer) : integer y : integer\nbegin\n${statements(n)}\nreturn x;\nend`,
      ),
    ),
};

/** Five lines with a label, a use of it and a comment. They take little room, to fit the small machines. */
const BLOCKS = {
  sm25: (n) => `l${n}:\n; step ${n}\n ZERO\nm${n}:\n\n`,
  b6900: (n) => `${n % 1000 === 0 ? `.segment s${n}` : ""}\nl${n}: LT8 1 ; step ${n}\n ONE\n ADD\n BRTR l${n}\n`,
  mips: (n) =>
    `l${n}: addi $t0, $t0, 1 # step ${n}\n li $t1, ${n}\n lw $t2, 4($sp)\n add $t2, $t1, $t0\n beq $t0, $t2, l${n}\n`,
  sicxe: (n) => `L${n} LDA #1 step ${n}\n ADDR A,S\n COMP #2\n CLEAR X\n JEQ L${n}\n`,
  yard: (n) => `l${n}:\n; step ${n}\n\nk${n} equ l${n}+2\n${n % 4 === 0 ? ` bra l${n}` : ""}\n`,
  stol: (n) => `l${n}:\n; step ${n}\n\n/define k${n} 5\n${n % 4 === 0 ? ` br l${n}` : ""}\n`,
  kgp: (n) => `l${n}:\n; step ${n}\n\nm${n}:\n BZ R1,l${n}\n`,
  cdm8e: (n) => `${n === 0 ? "asect 0" : ""}\nl${n}:\n# step ${n}\n inc r0\n goto z, l${n}\n`,
  smite: (n) => `l${n}: LIT ${n} ; step ${n}\n LIT 1\n ADD\n LIT l${n}\n BRANCHZ\n`,
};

export const ASSEMBLERS = Object.keys(BLOCKS);

export function assembly(id, lines) {
  return repeat(lines / 5, BLOCKS[id], "") + (id === "cdm8e" ? "end\n" : "");
}
