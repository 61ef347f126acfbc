// Reads a name on each line, and prints its SMILES, a tab, and "ambiguous" if OPSIN had to guess.
// OPSIN's own command prints such a guess without a word. Java runs this file from its source.

import java.io.BufferedReader;
import java.io.InputStreamReader;
import uk.ac.cam.ch.wwmm.opsin.NameToStructure;
import uk.ac.cam.ch.wwmm.opsin.OpsinResult;

public class ReadNames {
    public static void main(String[] arguments) throws Exception {
        NameToStructure parser = NameToStructure.getInstance();
        BufferedReader names = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
        for (String name; (name = names.readLine()) != null; ) {
            OpsinResult result = parser.parseChemicalName(name);
            String smiles = result.getSmiles();
            System.out.println((smiles == null ? "" : smiles) + "\t" + (result.nameAppearsToBeAmbiguous() ? "ambiguous" : "clear"));
        }
    }
}
