#!/usr/bin/env node
const a = 1 / 2 / 3, b = a /2/ 3, c = [a] / 2 /a, d = /[/]\/(?<x>=)/gu, e = typeof /=/;
let f = a.return / 2 / a?.typeof / 1, g = a ? .5 : 1, h = a?.5:1, i = f++ / 2 / 1;
f /= 2; f >>>= 1; f ??= 0x1_F + 0b1n + 1_0.e-3 + 0o7;
const t = `$ $$${`in ${{ x: `}` }.x} \${ $`}\` ${a}${b}$` / 2 / 1;
class \u0061b { #é = this / 2 / 1; }
function* m() { yield /y/; } async function n() { await /z/; }
function r() { return /* / */ /re/; } /next/.test('it\'s \
long' + "🦀");
