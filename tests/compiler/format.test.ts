import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { format } from "prettier/standalone";
import { expect, test } from "vitest";
import plugin from "../../compiler/format/plugin.js";
import { generate } from "../../compiler/generate/generate.js";
import { createRandom } from "../../compiler/generate/random.js";
import { scan } from "../../compiler/syntax/lexer.js";
import { is, Keyword } from "../../compiler/syntax/tokens.js";
import { createSource } from "../../compiler/text/source.js";
import { compile } from "../../library/index.js";
import { markstack, scratchFolder } from "../support/command.js";

const formatted = (text, printWidth = 100) => format(text, { parser: "cd25", plugins: [plugin], printWidth });
const commentsOf = (text) => scan(createSource("", text)).comments.map(({ image }) => image.trimEnd());
const moduleOf = async (text) => (await compile(text)).program.objectFile();

const UNTIDY = `cd25 A CONSTANTS k is 2 /-- two
/** about main **/ MAIN x:integer,y:real BEGIN


for(x=0;x<k)out<<x*(1+k),"a"<<line;x+=1; /-- step

/-- last
END repeat() in>>y;until not y<0;end Cd25 A`;

const TIDY = `CD25 A
constants
  k is 2 /-- two

/** about main **/
main
  x : integer,
  y : real
begin
  for (x = 0; x < k)
    Out << x * (1 + k), "a" << Line;
    x += 1; /-- step

    /-- last
  end
  repeat ()
    In >> y;
  until not y < 0;
end CD25 A
`;

test("lays out a program", async () => {
  expect(await formatted(UNTIDY.replace("\n\n\n", "\n"))).toBe(TIDY);
});

test.each(readdirSync("samples/cd25").filter((name) => name.endsWith(".cd")))("leaves %s as it is", async (name) => {
  const text = readFileSync(`samples/cd25/${name}`, "utf8");
  expect(await formatted(text)).toBe(text);
});

test.each(Array.from({ length: 20 }, (_, seed) => seed))(
  "is idempotent, and keeps comments and code: seed %i",
  async (seed) => {
    const random = createRandom(seed);
    const { text } = generate(seed);
    const odd = [
      "\n",
      "\n\n\n",
      "\t",
      " /-- a remark \n",
      "\n/-- a line\n",
      " /** b **/ ",
      "\n/** c\n  d **/\n",
      " /** e **/ /-- f\n\n",
    ];
    const words = scan(createSource("", text)).tokens.map((token) =>
      is(token, Keyword) && random.chance(0.3) ? token.image.toUpperCase() : token.image,
    );
    const messy = `/-- dialect nested\n${words.map((word) => word + (random.chance(0.08) ? random.pick(odd) : " ")).join("")}/** unclosed\n`;
    const width = random.pick([40, 100]);
    const once = await formatted(messy, width);
    expect(await formatted(once, width)).toBe(once);
    expect(commentsOf(once)).toEqual(commentsOf(messy));
    expect(await moduleOf(once)).toBe(await moduleOf(text));
  },
);

test("the command checks, rewrites with the same line endings, and leaves a file with errors alone", () => {
  const files = {
    "a.cd": UNTIDY.replace("\n\n\n", "\n").replaceAll("\n", "\r\n"),
    "bad.cd": "cd25 A main x:integer begin y=1; end cd25 A",
  };
  const cwd = scratchFolder(files);
  expect(markstack(["fmt", "--check", "a.cd"], { cwd })).toMatchObject({ status: 1, stdout: "a.cd\n" });
  expect(markstack(["fmt", "bad.cd", "a.cd"], { cwd }).status).toBe(1);
  expect(readFileSync(join(cwd, "a.cd"), "utf8")).toBe(TIDY.replaceAll("\n", "\r\n"));
  expect(readFileSync(join(cwd, "bad.cd"), "utf8")).toBe(files["bad.cd"]);
  expect(markstack(["fmt", "--check", "a.cd"], { cwd }).status).toBe(0);
});
