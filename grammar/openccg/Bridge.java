// Runs OpenCCG's chart parser on the lexical entries that Showtell chose, and returns its cheapest logical forms.
// OpenCCG has no costs of its own. Here they are a SignScorer, which its k-best unpacking ranks by.
// Java 11 or later runs this file as it is: java -cp JARS Bridge.java GRAMMAR_XML

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Map;
import opennlp.ccg.grammar.Grammar;
import opennlp.ccg.grammar.Rule;
import opennlp.ccg.grammar.TypeChangingRule;
import opennlp.ccg.hylo.HyloHelper;
import opennlp.ccg.hylo.Nominal;
import opennlp.ccg.hylo.SatOp;
import opennlp.ccg.lexicon.LexException;
import opennlp.ccg.lexicon.Word;
import opennlp.ccg.parse.Chart;
import opennlp.ccg.parse.Edge;
import opennlp.ccg.parse.ParseException;
import opennlp.ccg.synsem.Category;
import opennlp.ccg.synsem.Sign;
import opennlp.ccg.unify.UnifyControl;
import org.jdom.Element;
import org.jdom.output.XMLOutputter;
import py4j.GatewayServer;

public class Bridge {
    private final Grammar grammar;

    public Bridge(Grammar grammar) {
        this.grammar = grammar;
    }

    /** Serves on loopback to whoever knows the first line of standard input, until that input is closed. */
    public static void main(String[] args) throws Exception {
        BufferedReader input = new BufferedReader(new InputStreamReader(System.in));
        GatewayServer server = new GatewayServer.GatewayServerBuilder(new Bridge(new Grammar(args[0])))
                .javaAddress(InetAddress.getByName("127.0.0.1"))
                .javaPort(0)
                .authToken(input.readLine())
                .build();
        server.start();
        System.out.println("port " + server.getListeningPort());
        System.out.flush();
        while (input.readLine() != null) {}
        System.exit(0);
    }

    /**
     * Each line of {@code items} is "start end word cost", and the last is the word that closes a whole text.
     * The answer is XML: the cheapest parses, or the reason for giving up.
     */
    public synchronized String parse(String items, int length, int most, int milliseconds) throws LexException {
        UnifyControl.startUnifySequence();
        CostedChart chart = new CostedChart(grammar, length, milliseconds);
        String[] lines = items.split("\n");
        for (int item = 0; item < lines.length; item++) {
            String[] fields = lines[item].split(" ");
            Sign entry = grammar.lexicon.getSignsFromWord(Word.createWord(fields[2])).getSignsSorted().get(0);
            Sign sign = new Sign(Word.createWord("w" + item), entry.getCategory());
            sign.setOrigin();
            sign.addData(new Costed(Double.parseDouble(fields[3]), item));
            UnifyControl.reindex(sign.getCategory());
            chart.insert(Integer.parseInt(fields[0]), Integer.parseInt(fields[1]) - 1, sign);
        }
        Element parses = new Element("parses");
        try {
            chart.fill();
            // Pruning while the chart is filled would drop alternatives before their costs are known.
            chart.setPruneVal(most);
            for (Edge edge : chart.lazyUnpack(0, length - 1)) {
                parses.addContent(written(edge.getSign()));
            }
        } catch (ParseException limit) {
            parses.setAttribute("stopped", limit.getMessage());
        }
        return new XMLOutputter().outputString(parses);
    }

    /** The flat logical form. Each predication says which step of the derivation it came from, and which item. */
    private static Element written(Sign sign) {
        Map<Object, Integer> steps = new IdentityHashMap<>();
        number(sign, steps);
        Map<Nominal, String> names = new HashMap<>();
        Category category = sign.getCategory();
        Element form = new Element("lf");
        form.addContent(new Element("satop").setAttribute("nom", name(category.getIndexNominal(), names)));
        if (category.getLF() != null) {
            for (SatOp predication : HyloHelper.getPreds(category.getLF())) {
                Nominal dependent = HyloHelper.getSecondaryNominal(predication);
                Element said = dependent == null ? predication.getArg().toXml() : new Element("diamond")
                        .setAttribute("mode", HyloHelper.getRel(predication))
                        .addContent(new Element("nom").setAttribute("idref", name(dependent, names)));
                Sign origin = (Sign) predication.getOrigin();
                form.addContent(new Element("satop")
                        .setAttribute("nom", name(predication.getNominal(), names))
                        .setAttribute("step", "" + steps.get(origin))
                        .setAttribute("item", "" + costed(origin).item)
                        .addContent(said));
            }
        }
        return new Element("parse").setAttribute("cost", "" + costed(sign).cost).addContent(form);
    }

    private static String name(Nominal nominal, Map<Nominal, String> names) {
        names.putIfAbsent(nominal, "x" + names.size());
        return names.get(nominal);
    }

    private static void number(Sign sign, Map<Object, Integer> steps) {
        steps.put(sign, steps.size());
        if (sign.isLexical()) {
            return;
        }
        for (Sign input : sign.getDerivationHistory().getInputs()) {
            number(input, steps);
        }
    }

    /** A sign costs what its parts do, and its rule. A unary rule's name ends in its cost: "r7+1.5". */
    private static Costed costed(Sign sign) {
        Costed known = (Costed) sign.getData(Costed.class);
        if (known != null) {
            return known;
        }
        double cost = 0;
        for (Sign input : sign.getDerivationHistory().getInputs()) {
            cost += costed(input).cost;
        }
        Rule rule = sign.getDerivationHistory().getRule();
        if (rule instanceof TypeChangingRule) {
            cost += Double.parseDouble(rule.name().substring(rule.name().indexOf('+')));
            if (sign.getCategory().getLF() != null) {
                for (SatOp predication : HyloHelper.getPreds(sign.getCategory().getLF())) {
                    if (predication.getOrigin() == rule) {
                        predication.setOrigin(sign);
                    }
                }
            }
        }
        known = new Costed(cost, -1);
        sign.addData(known);
        return known;
    }

    private static final class Costed {
        final double cost;
        final int item;

        Costed(double cost, int item) {
            this.cost = cost;
            this.item = item;
        }
    }

    /** OpenCCG's chart, filled in its parser's own order, but from entries that may span several tokens. */
    private static final class CostedChart extends Chart {
        CostedChart(Grammar grammar, int length, int milliseconds) {
            super(length, grammar.rules);
            setSignScorer((sign, complete) -> -costed(sign).cost);
            setStartTime(System.currentTimeMillis());
            setTimeLimit(milliseconds);
        }

        @Override
        public boolean insert(int first, int last, Sign sign) {
            boolean isNew = super.insert(first, last, sign);
            Edge.getEdge(sign).setScore(-costed(sign).cost);
            return isNew;
        }

        void fill() throws ParseException {
            for (int last = 0; last < _size; last++) {
                for (int first = last; first >= 0; first--) {
                    for (int middle = first; middle < last; middle++) {
                        insertCell(first, middle, middle + 1, last, first, last);
                    }
                    insertCell(first, last);
                }
            }
        }
    }
}
