(* Runs the checker that ExtractChecker.v extracts on the columns that come on standard input, and prints its verdict.
   A column is a line "ENTRIES WIDTH", then WIDTH bytes for each entry: two's complement, the high byte first.
   The integers of the verdict are in binary. *)

open Extracted

let read_column () =
  let entries, width = Scanf.sscanf (input_line stdin) "%d %d" (fun entries width -> (entries, width)) in
  let bytes = really_input_string stdin (entries * width) in
  let entry position =
    let byte k = Char.code bytes.[(position * width) + k] in
    let value = ref (if byte 0 < 128 then Z0 else Zneg XH) in
    for k = 0 to width - 1 do
      let bits = byte k in
      for bit = 7 downto 0 do
        value := if (bits lsr bit) land 1 = 0 then Z.double !value else Z.succ_double !value
      done
    done;
    !value
  in
  (entries, entry)

let rec z_of_size n = if n = 0 then Z0 else (if n mod 2 = 0 then Z.double else Z.succ_double) (z_of_size (n / 2))

(* The checker asks a column only about nodes. Any other position ends the program with an exception. *)
let at entry v =
  let rec number = function XH -> 1 | XO p -> 2 * number p | XI p -> (2 * number p) + 1 in
  entry (match v with Z0 -> 0 | Zpos p -> number p | Zneg _ -> -1)

let read_table () =
  let _, bound = read_column () in
  let numbers, number = read_column () in
  let tier t =
    let field k = number ((5 * t) + k) in
    { Table.first = field 0; width = field 1; grid = field 2; shortest = field 3; step = field 4 }
  in
  { Table.lowest = bound 0; limit = bound 1; span = bound 2; tiers = List.init (numbers / 5) tier }

let print word integers =
  let rec digits = function XH -> "1" | XO p -> digits p ^ "0" | XI p -> digits p ^ "1" in
  let text = function Z0 -> "0" | Zpos p -> digits p | Zneg p -> "-" ^ digits p in
  print_endline (String.concat " " (word :: List.map text integers))

let () =
  set_binary_mode_in stdin true;
  let next () = at (snd (read_column ())) in
  let table = read_table () in
  let nodes, parents = read_column () in
  let labels = next () in
  let depths = next () in
  let starts = next () in
  let stops = next () in
  let order = next () in
  let rank = next () in
  let count = z_of_size nodes and intervals v = { start = starts v; stop = stops v } in
  match check { Index.table; count; parents = at parents; labels; depths; intervals } order rank with
  | Passed -> print "Passed" [ count ]
  | Refused (v, NoLabel) -> print "NoLabel" [ v ]
  | Refused (v, DecodesTo own) -> print "DecodesTo" [ v; own.start; own.stop ]
  | Refused (v, ParentIsNoNode) -> print "ParentIsNoNode" [ v ]
  | Refused (v, OutsideParent) -> print "OutsideParent" [ v ]
  | Refused (v, WrongDepth) -> print "WrongDepth" [ v ]
  | Refused (v, NotInOrder) -> print "NotInOrder" [ v ]
  | Refused (v, NotBefore w) -> print "NotBefore" [ v; w ]
