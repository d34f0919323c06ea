(* Answers each line of standard input with one line, from the functions extracted by Extract.v.
   A request is a word and some integers. All integers, in and out, are in binary. *)

module Coq = Schemes

let z_of_string text =
  let digit above bit =
    match above, bit with
    | _, '-' | None, '0' -> above
    | None, _ -> Some Coq.XH
    | Some p, '0' -> Some (Coq.XO p)
    | Some p, _ -> Some (Coq.XI p)
  in
  match Seq.fold_left digit None (String.to_seq text) with
  | None -> Coq.Z0
  | Some p -> if text.[0] = '-' then Coq.Zneg p else Coq.Zpos p

let string_of_z =
  let rec digits = function Coq.XH -> "1" | Coq.XO p -> digits p ^ "0" | Coq.XI p -> digits p ^ "1" in
  function Coq.Z0 -> "0" | Coq.Zpos p -> digits p | Coq.Zneg p -> "-" ^ digits p

(* The forest of a parent array, with children in input order, and the way down to each node. *)
let forest_of parents =
  let count = Array.length parents in
  (* Slot 0 holds the roots, whose parent is -1. *)
  let children = Array.make (count + 1) [] and ways = Array.make count [] in
  for v = count - 1 downto 0 do children.(parents.(v) + 1) <- v :: children.(parents.(v) + 1) done;
  let rec trees above way =
    let rec from rank = function
      | [] -> []
      | v :: rest ->
          ways.(v) <- way @ [ rank ];
          Coq.Node (trees v ways.(v)) :: from (Coq.S rank) rest
    in
    from Coq.O children.(above + 1)
  in
  let forest = trees (-1) [] in
  (forest, Array.to_list ways)

let forest = ref [] and nodes = ref [] and scheme = ref None

let choose (chosen : Coq.scheme) =
  scheme := Some chosen;
  chosen.label_limit :: chosen.settings

let rec each_pair test = function
  | a :: b :: rest -> (if test a b then Coq.Zpos Coq.XH else Coq.Z0) :: each_pair test rest
  | _ -> []

let answer word texts =
  let current () = Option.get !scheme in
  let decode a = (current ()).decode_label a in
  match word, List.map z_of_string texts with
  | "forest", _ ->
      let parent text = if text = "-1" then -1 else int_of_string ("0b" ^ text) in
      let trees, ways = forest_of (Array.of_list (List.map parent texts)) in
      forest := trees;
      nodes := ways;
      []
  | "paper", [ n; d ] -> choose (Coq.paper n d)
  | "preorder", [ n ] -> choose (Coq.preorder n)
  | "compact", [ n; d ] -> choose (Coq.compact_family n d)
  | "tight", [ n; d ] -> choose (Coq.tight_family n d)
  | "precision", [ precision; span ] -> choose (Coq.compact_fitted precision span)
  | "ladder", span :: rungs -> choose (Coq.given_ladder span rungs)
  | "roots_end", [] -> (current ()).roots_end !forest
  | "labels", [] -> List.map ((current ()).label_nodes !forest) !nodes
  | "adjacency_labels", [ d ] -> List.map (Coq.adjacency_labels d (current ()) !forest) !nodes
  | "interval", [ a ] -> (match decode a with Some found -> [ found.start; found.stop ] | None -> [])
  | "is_ancestor", pairs -> each_pair (Coq.is_ancestor decode) pairs
  | "is_parent", d :: pairs -> each_pair (Coq.is_parent d decode) pairs
  | "is_adjacent", d :: pairs -> each_pair (Coq.is_adjacent d decode) pairs
  | _ -> failwith ("unknown request: " ^ word)

let () =
  try
    while true do
      let words = String.split_on_char ' ' (input_line stdin) in
      print_string (String.concat " " (List.map string_of_z (answer (List.hd words) (List.tl words))) ^ "\n")
    done
  with End_of_file -> ()
