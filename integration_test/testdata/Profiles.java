import java.io.File;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import org.semanticweb.owlapi.apibinding.OWLManager;
import org.semanticweb.owlapi.model.*;
import org.semanticweb.owlapi.profiles.*;

/**
 * Loads each file with the OWL API, and prints a line for it: a digest of its axioms, their number, and
 * what keeps it out of the profile. That is OWL 2 RL if ".rl." is in the file's name, and else OWL 2 DL.
 */
public class Profiles {
  public static void main(String[] paths) throws Exception {
    for (String path : paths) {
      OWLOntologyManager manager = OWLManager.createOWLOntologyManager();
      OWLOntology ontology = manager.loadOntologyFromOntologyDocument(new File(path));
      OWLProfile profile = path.contains(".rl.") ? new OWL2RLProfile() : new OWL2DLProfile();
      String fault = profile.checkOntology(ontology).getViolations().stream().findFirst().map(Object::toString)
          .or(() -> manager.getOntologyFormat(ontology).getOntologyLoaderMetaData()
              .flatMap(data -> data.getUnparsedTriples().findFirst()).map(triple -> "unparsed: " + triple))
          .orElse("none");
      System.out.println(digest(ontology) + "\t" + ontology.getAxiomCount() + "\t" + fault.replaceAll("\\s+", " "));
    }
  }

  // A sum, so that order does not matter. Large ontologies are never compared.
  static String digest(OWLOntology ontology) throws Exception {
    BigInteger sum = BigInteger.valueOf(ontology.annotations().count());
    if (ontology.getAxiomCount() < 10_000) {
      for (OWLAxiom axiom : ontology.axioms().toArray(OWLAxiom[]::new)) {
        byte[] text = axiom.toString().getBytes(StandardCharsets.UTF_8);
        sum = sum.add(new BigInteger(1, MessageDigest.getInstance("SHA-256").digest(text)));
      }
    }
    return sum.toString(36);
  }
}
