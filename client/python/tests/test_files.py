import numpy as np

from tourney import Env, Instance, InvalidError

from .support import VECTORS, ServerTest

CSV = VECTORS["generate"][2]["csv"]


def matrix_text(matrix):
    return "".join(",".join(map(str, row)) + "\n" for row in [range(1, len(matrix) + 1), *matrix])


class Files(ServerTest):
    def write(self, name, text, encoding="utf-8"):
        path = self.folder / name
        path.write_bytes(text.encode(encoding))
        return path

    def test_files_read_alike_however_they_are_saved(self):
        expected = Instance.generate(5, 1235).x
        for text, encoding in (
            (CSV, "utf-8-sig"),
            (CSV.replace(",", "\t").replace("\n", "\r\n"), "utf-16"),
            (CSV, "utf-16-be"),
            ("Tournée\n" + CSV.replace(",", ";").replace(".", ","), "cp1252"),
        ):
            with self.subTest(encoding):
                path = self.write("saved.csv", text, encoding)
                np.testing.assert_array_equal(Instance.load(path).x, expected)

    def test_a_matrix_is_the_distance(self):
        matrix = np.arange(25).reshape(5, 5) * (1 - np.eye(5, dtype=int))
        x_path = self.write("instance0007.csv", CSV)
        env = Env(None, 3, True, str(x_path), str(self.write("adj.csv", matrix_text(matrix))))
        np.testing.assert_array_equal(env.adj, matrix)
        self.assertEqual((env.instance_name, env.n_nodes), ("instance0007", 5))
        return_noise = np.random.RandomState(3).randint(1, 101, 2)[1]
        self.assertEqual(env.check_solution([1, 2, 1])[0], 269 + 5 * return_noise / 100)

    def test_the_server_agrees_with_the_distances_worked_out_here(self):
        generated = Instance.generate(200, 5)
        query = {**generated.reference, "format": "csv"}
        text = self.organiser.request("GET", "/v1/generate", query=query).decode()
        loaded = Instance.load(
            self.write("x.csv", text), self.write("adj.csv", matrix_text(generated.adj))
        )
        self.assertEqual(loaded.reference, {"file": text})  # it kept no matrix

    def test_a_bad_file_is_named_with_its_line(self):
        path = self.write("broken.csv", CSV.replace("269", "soon"))
        self.assertRaisesRegex(InvalidError, r"broken\.csv: line 3.*soon", Instance.load, path)

    def test_missing_arguments_are_named(self):
        self.assertRaisesRegex(ValueError, "x_path", Env, from_file=True)
        self.assertRaisesRegex(ValueError, "n_nodes", Env, None)
